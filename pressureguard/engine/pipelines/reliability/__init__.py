"""The probability of leak or burst of corrosion defects, by year and kilometre, and the repairs that hold a target."""

from pressureguard.engine.inputs import Json
from pressureguard.engine.messages import gettext_noop
from pressureguard.engine.pipelines import metal_loss
from pressureguard.engine.pipelines.metal_loss.columns import split
from pressureguard.engine.pipelines.reliability.study import Reliability, assess
from pressureguard.engine.pipelines.reliability.working import feature_working

__all__ = ["FLAGS", "WARNINGS", "Reliability", "assess", "calculate", "feature_working"]

WARNINGS = {
    "pressure_below_maop": metal_loss.WARNINGS["pressure_below_maop"],
    "no_model_error": gettext_noop(
        "The burst model is taken as exact, so small probabilities of burst are understated. Give the model error a "
        "scatter to allow for it."
    ),
    "typical_variables_unverified": gettext_noop(
        "The typical variables are unverified orders of magnitude, and FORM can understate their probabilities. Enter "
        "the line's own data, and check the governing features by importance sampling."
    ),
    "form_not_converged": gettext_noop(
        "FORM did not converge for some features. They are flagged and given a cautious sampled probability."
    ),
}

FLAGS = {
    "form_not_converged": gettext_noop("FORM did not converge in some year: a cautious sampled probability is given."),
    "near_length_discontinuity": gettext_noop(
        "The length is near the jump of the original B31G, which FORM does not see. Check by Monte Carlo."
    ),
    "opposite_surfaces": metal_loss.FLAGS["opposite_surfaces"],
    "too_few_failures": gettext_noop("Fewer than 10 samples failed in some year: rely on the upper bound."),
}


def calculate(data: Json) -> Json:
    return assess(*split(data)).result()
