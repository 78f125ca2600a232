"""Ranges are stated once, in the engine's input. These look them up."""

from functools import partial

from pressureguard.engine.limits import Limits, limits_of
from pressureguard.engine.rbi.planning.inputs import RbiInput

of_component = partial(limits_of, RbiInput, "components", 0)
of_thinning = partial(of_component, "mechanisms", "thinning")
of_outside = partial(of_component, "mechanisms", "cui")
of_consequence = partial(limits_of, RbiInput, "consequence")

# For facts that are recorded but enter no calculation.
POSITIVE = Limits(0, low_excluded=True)
NOT_NEGATIVE = Limits(0)
