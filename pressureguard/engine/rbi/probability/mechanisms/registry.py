"""The mechanisms by key. A new one is a module, and a field here."""

from types import NoneType
from typing import get_args

from pressureguard.engine.inputs import InputModel
from pressureguard.engine.rbi.probability.mechanisms.base import Mechanism
from pressureguard.engine.rbi.probability.mechanisms.cui import Cui
from pressureguard.engine.rbi.probability.mechanisms.external_corrosion import ExternalCorrosion
from pressureguard.engine.rbi.probability.mechanisms.thinning import Thinning


class Mechanisms(InputModel):
    """Giving a mechanism declares that it applies. Of two with equal factors, the earlier here governs."""

    thinning: Thinning
    external_corrosion: ExternalCorrosion | None = None
    cui: Cui | None = None

    def declared(self) -> dict[str, Mechanism]:
        return {name: mechanism for name, mechanism in vars(self).items() if mechanism is not None}

    @classmethod
    def warning_templates(cls) -> dict[str, str]:
        annotations = [field.annotation for field in cls.model_fields.values()]
        kinds = [kind for each in annotations for kind in get_args(each) or [each] if kind and kind is not NoneType]
        return {code: template for kind in kinds for code, template in kind.warning_templates.items()}
