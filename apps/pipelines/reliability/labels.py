"""The words for the codes of a reliability study."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.fields import Labels
from apps.pipelines.metal_loss import labels as of_metal_loss
from apps.pipelines.metal_loss.safe_pressures import BEYOND_RANGE
from pressureguard.engine.pipelines import metal_loss, reliability

SOLVERS: Labels = {"form": "FORM", "importance_sampling": _("Importance sampling"), "monte_carlo": _("Monte Carlo")}
VARIABLE_SETS = {"sizing_and_growth": _("Depth and corrosion rate"), "typical": _("Typical scatters (unverified)")}
BASES = {"cumulative": _("Since the inspection"), "annual": _("Within each year")}
MODES = {"leak": pgettext_lazy("limit state", "Leak"), "burst": pgettext_lazy("limit state", "Burst")}
VARIABLES = {
    "depth_mm": _("Depth"),
    "corrosion_rate_mm_per_year": _("Corrosion rate"),
    "length_mm": _("Length"),
    "length_growth_mm_per_year": _("Growth in length"),
    "wall_thickness_mm": _("Wall"),
    "outside_diameter_mm": _("Outside diameter"),
    "yield_strength_mpa": _("Yield strength"),
    "tensile_strength_mpa": _("Tensile strength"),
    "pressure_mpa": _("Pressure"),
    "model_error": _("Model error"),
}
DISTRIBUTIONS: Labels = {
    "normal": pgettext_lazy("distribution", "Normal"),
    "lognormal": pgettext_lazy("distribution", "Lognormal"),
    "uniform": pgettext_lazy("distribution", "Uniform"),
    "gumbel": "Gumbel",
    "weibull": "Weibull",
    "fixed": pgettext_lazy("distribution", "Fixed"),
}
# The worst first, for a feature and for a kilometre.
OUTCOMES = {
    "now": _("Repair now"),
    "later": _("Repair later"),
    "unconfirmed": _("Not confirmed"),
    "none": _("No repair"),
}
OUTCOME_STYLES = {"now": "over", "later": "caution", "unconfirmed": "caution"}
# Short, for tables. The engine has the sentences.
FLAGS = {
    "form_not_converged": _("FORM did not converge"),
    "too_few_failures": _("Few samples failed"),
    "near_length_discontinuity": _("Near the jump of B31G"),
    **{code: of_metal_loss.FLAGS[code] for code in (*BEYOND_RANGE, "opposite_surfaces", "measured")},
}
FLAG_SENTENCES = reliability.FLAGS | {code: metal_loss.FLAGS[code] for code in BEYOND_RANGE}
BY_YEAR = {
    "probability_of_failure": _("Probability since the inspection"),
    "annual_probability": _("Probability within the year"),
    "probability_lower_bound": _("Probability of the worst feature"),
    "probability_after_repair": _("Probability after repair"),
    "repair_count": _("Repairs so far"),
}
