"""The kinds of study of a line."""

from apps.pipelines.hydraulics.kind import Hydraulics
from apps.pipelines.metal_loss.kind import MetalLoss
from apps.pipelines.reliability.kind import MetalLossReliability
from apps.studies.kinds import register

register(Hydraulics())
register(MetalLoss())
register(MetalLossReliability())
