from apps.core.api import RecordViewSet, serializer_for
from apps.inspections.api.drawings import DrawingViewSet, PinViewSet
from apps.inspections.api.readings import CoverageViewSet, FlagViewSet, ReadingViewSet
from apps.inspections.models import Inspection, Repair


class InspectionViewSet(RecordViewSet):
    """`grades` maps a mechanism (`thinning`, `external_corrosion`, `cui`, any cracking) to a grade from `a` to `e`."""

    serializer_class = serializer_for(Inspection)
    related = ["components"]
    filterset_fields = ["date", "kind"]


class RepairViewSet(RecordViewSet):
    """Metal put back at some locations of a component. Their first reading after it is a new baseline."""

    serializer_class = serializer_for(Repair)
    related = ["locations"]
    filterset_fields = ["date", "kind"]


VIEWSETS = {
    "inspections": InspectionViewSet,
    "readings": ReadingViewSet,
    "reading-flags": FlagViewSet,
    "measurement-coverage": CoverageViewSet,
    "repairs": RepairViewSet,
    "drawings": DrawingViewSet,
    "pins": PinViewSet,
}
