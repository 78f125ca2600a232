from apps.core.api import RecordSerializer, RecordViewSet
from apps.pipelines.column_lists import list_action
from apps.pipelines.models import InspectionRun
from apps.pipelines.runs.lists import LISTS


class InspectionRunSerializer(RecordSerializer):
    class Meta:
        model = InspectionRun
        exclude = ["listing_file"]


class InspectionRunViewSet(RecordViewSet):
    """An in-line inspection run. It is made by an import of the kind `anomalies`, and its rows never change."""

    serializer_class = InspectionRunSerializer
    http_method_names = ["get", "put", "patch", "delete", "head", "options"]

    defects = list_action("defects", LISTS["defects"], "Its metal loss.")
    not_assessed = list_action("not_assessed", LISTS["not_assessed"], "Its dents, cracks and other such anomalies.")
    welds = list_action("welds", LISTS["welds"], "Its girth welds.")
    fittings = list_action("fittings", LISTS["fittings"], "Its valves, bends, markers and the like.")
