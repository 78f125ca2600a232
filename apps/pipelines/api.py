"""A package with routes of its own adds them to VIEWSETS."""

from typing import Any

from apps.core.api import IdFilter, RecordViewSet, serializer_for
from apps.pipelines.comparisons.api import RunComparisonViewSet
from apps.pipelines.digs.api import DigMeasurementViewSet, DigRepairViewSet, DigViewSet
from apps.pipelines.metal_loss.api import MetalLossResultViewSet
from apps.pipelines.models import ElevationProfile, Pipeline, PumpSet, Segment, Station
from apps.pipelines.reliability.api import ReliabilityResultViewSet
from apps.pipelines.runs.api import InspectionRunViewSet


class PipelineViewSet(RecordViewSet):
    """A cross-country line. Every distance along it starts at its inlet."""

    serializer_class = serializer_for(Pipeline)
    filterset_fields = ["tag", "product"]


class SegmentViewSet(RecordViewSet):
    """A length of uniform pipe. Where there is none, the pipe is the line's."""

    serializer_class = serializer_for(Segment)


class ElevationProfileViewSet(RecordViewSet):
    """One for a line. `points` is a list of `{"distance_m", "elevation_m"}`."""

    serializer_class = serializer_for(ElevationProfile)


class StationViewSet(RecordViewSet):
    """A pump station."""

    serializer_class = serializer_for(Station)


class PumpSetViewSet(RecordViewSet):
    """The main or booster pumps of a station. `curve_points` is a list of `{"flow_rate_m3_per_hour", "head_m"}`."""

    serializer_class = serializer_for(PumpSet)
    named_filters = {"station": IdFilter("station")}


VIEWSETS: dict[str, Any] = {
    "pipelines": PipelineViewSet,
    "segments": SegmentViewSet,
    "elevation-profiles": ElevationProfileViewSet,
    "stations": StationViewSet,
    "pump-sets": PumpSetViewSet,
    "inspection-runs": InspectionRunViewSet,
    "run-comparisons": RunComparisonViewSet,
    "metal-loss-results": MetalLossResultViewSet,
    "reliability-results": ReliabilityResultViewSet,
    "digs": DigViewSet,
    "dig-measurements": DigMeasurementViewSet,
    "dig-repairs": DigRepairViewSet,
}
