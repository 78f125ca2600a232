"""The kinds of study of a line."""

from apps.pipelines.hydraulics.kind import Hydraulics
from apps.studies.kinds import register

register(Hydraulics())
