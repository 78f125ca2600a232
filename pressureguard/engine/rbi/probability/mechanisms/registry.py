"""The mechanisms by key. A new one is a module, and a field here."""

from types import NoneType
from typing import cast, get_args

from pressureguard.engine.inputs import InputModel
from pressureguard.engine.rbi.probability.mechanisms.base import Mechanism
from pressureguard.engine.rbi.probability.mechanisms.brittle import BrittleFracture, LowAlloyEmbrittlement
from pressureguard.engine.rbi.probability.mechanisms.cracking import alkaline, austenitic, external_chloride, hydrogen
from pressureguard.engine.rbi.probability.mechanisms.cui import Cui
from pressureguard.engine.rbi.probability.mechanisms.embrittlement import Embrittlement885F, SigmaEmbrittlement
from pressureguard.engine.rbi.probability.mechanisms.external_corrosion import ExternalCorrosion
from pressureguard.engine.rbi.probability.mechanisms.fatigue import MechanicalFatigue
from pressureguard.engine.rbi.probability.mechanisms.htha import Htha
from pressureguard.engine.rbi.probability.mechanisms.thinning import Thinning


class Mechanisms(InputModel):
    """Giving a mechanism declares that it applies. Of two with equal factors, the earlier here governs."""

    thinning: Thinning
    external_corrosion: ExternalCorrosion | None = None
    cui: Cui | None = None
    external_chloride_cracking: external_chloride.ExternalChlorideCracking | None = None
    cui_chloride_cracking: external_chloride.CuiChlorideCracking | None = None
    caustic_cracking: alkaline.CausticCracking | None = None
    amine_cracking: alkaline.AmineCracking | None = None
    sulfide_stress_cracking: hydrogen.SulfideStressCracking | None = None
    hic_sohic_h2s: hydrogen.HicSohicH2s | None = None
    carbonate_cracking: alkaline.CarbonateCracking | None = None
    polythionic_cracking: austenitic.PolythionicCracking | None = None
    chloride_cracking: austenitic.ChlorideCracking | None = None
    hsc_hf: hydrogen.HscHf | None = None
    hic_sohic_hf: hydrogen.HicSohicHf | None = None
    htha: Htha | None = None
    brittle_fracture: BrittleFracture | None = None
    low_alloy_embrittlement: LowAlloyEmbrittlement | None = None
    embrittlement_885f: Embrittlement885F | None = None
    sigma_embrittlement: SigmaEmbrittlement | None = None
    mechanical_fatigue: MechanicalFatigue | None = None

    def declared(self) -> dict[str, Mechanism]:
        return {name: mechanism for name, mechanism in vars(self).items() if mechanism is not None}

    @classmethod
    def warning_templates(cls) -> dict[str, str]:
        return {code: template for kind in KINDS.values() for code, template in kind.warning_templates.items()}


KINDS: dict[str, type[Mechanism]] = {
    name: cast(type[Mechanism], kind)
    for name, field in Mechanisms.model_fields.items()
    for kind in get_args(field.annotation) or [field.annotation]
    if kind and kind is not NoneType
}
