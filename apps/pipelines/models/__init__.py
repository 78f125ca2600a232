"""A package with models of its own, such as a kind of study, adds its import here."""

from apps.pipelines.models.digs import Dig, DigMeasurement, DigRepair
from apps.pipelines.models.lines import ElevationProfile, Pipeline, Segment
from apps.pipelines.models.runs import InspectionRun, RunComparison
from apps.pipelines.models.stations import PumpSet, Station

__all__ = [
    "Dig",
    "DigMeasurement",
    "DigRepair",
    "ElevationProfile",
    "InspectionRun",
    "Pipeline",
    "PumpSet",
    "RunComparison",
    "Segment",
    "Station",
]
