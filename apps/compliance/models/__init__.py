from apps.compliance.models.equipment import Alteration, Anomaly, FiledDocument, IdlePeriod, SafetyDevice, ValidatedPlan
from apps.compliance.models.listed import ListedStanding
from apps.compliance.models.pressure_tests import PressureTest
from apps.compliance.models.register import RegisterEntry
from apps.compliance.models.sites import Authorization, ListSubmission

__all__ = [
    "Alteration",
    "Anomaly",
    "Authorization",
    "FiledDocument",
    "IdlePeriod",
    "ListSubmission",
    "ListedStanding",
    "PressureTest",
    "RegisterEntry",
    "SafetyDevice",
    "ValidatedPlan",
]
