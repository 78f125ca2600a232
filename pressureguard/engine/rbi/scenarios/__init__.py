"""Questions put to an input of `rbi`. Each runs all its variants in one batch, and alters nothing that it is given."""

from pressureguard.engine.rbi.scenarios.assumptions import ASSUMPTIONS
from pressureguard.engine.rbi.scenarios.comparison import compare
from pressureguard.engine.rbi.scenarios.remedies import remedies
from pressureguard.engine.rbi.scenarios.sensitivity import sensitivity
from pressureguard.engine.rbi.scenarios.trial import what_if

__all__ = ["ASSUMPTIONS", "compare", "remedies", "sensitivity", "what_if"]
