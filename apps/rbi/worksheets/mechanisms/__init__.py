"""The worksheet of each damage mechanism. A new one is a module, and a line here."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from django_stubs_ext import StrOrPromise

from apps.core.worksheet import Writer
from apps.rbi.worksheets.mechanisms import corrosion, cracking, lasting, outside, thinning


class Layout(NamedTuple):
    """`write` must define DF_<suffix>, and Δt_<suffix> if the mechanism takes wall.

    Its writer holds the mechanism's result, with its input under "input" and the component's under "component".
    `figures` are the intermediate values that the RBI report lists for every component: a symbol, a label, a path.
    """

    suffix: str
    write: Callable[[Writer, str], None]
    figures: Sequence[tuple[str, StrOrPromise, str]] = ()


LAYOUTS = {
    "thinning": Layout("thin", thinning.write, corrosion.FIGURES),
    "external_corrosion": Layout("ext", outside.write_bare, corrosion.FIGURES),
    "cui": Layout("cui", outside.write_insulated, corrosion.FIGURES),
    "external_chloride_cracking": Layout("extcl", cracking.write, cracking.FIGURES),
    "cui_chloride_cracking": Layout("cuicl", cracking.write, cracking.FIGURES),
    "caustic_cracking": Layout("caustic", cracking.write, cracking.FIGURES),
    "amine_cracking": Layout("amine", cracking.write, cracking.FIGURES),
    "sulfide_stress_cracking": Layout("ssc", cracking.write, cracking.FIGURES),
    "hic_sohic_h2s": Layout("hic", cracking.write, cracking.FIGURES),
    "carbonate_cracking": Layout("acscc", cracking.write, cracking.FIGURES),
    "polythionic_cracking": Layout("pascc", cracking.write, cracking.FIGURES),
    "chloride_cracking": Layout("clscc", cracking.write, cracking.FIGURES),
    "hsc_hf": Layout("hschf", cracking.write, cracking.FIGURES),
    "hic_sohic_hf": Layout("hichf", cracking.write, cracking.FIGURES),
    "htha": Layout("htha", lasting.write_htha, lasting.HTHA_FIGURES),
    "brittle_fracture": Layout("brit", lasting.write_toughness, lasting.TOUGHNESS_FIGURES),
    "low_alloy_embrittlement": Layout("tempe", lasting.write_toughness, lasting.TOUGHNESS_FIGURES),
    "embrittlement_885f": Layout("885F", lasting.write_885f, lasting.FIGURES_885F),
    "sigma_embrittlement": Layout("sigma", lasting.write_sigma, lasting.SIGMA_FIGURES),
    "mechanical_fatigue": Layout("mfat", lasting.write_fatigue, lasting.FATIGUE_FIGURES),
}
