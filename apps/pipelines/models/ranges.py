"""Ranges are stated once, in the engine's inputs. These look them up."""

from dataclasses import replace
from functools import partial

from pressureguard.engine.limits import limits_of
from pressureguard.engine.pipelines.hydraulics.inputs import HydraulicsInput
from pressureguard.engine.pipelines.metal_loss.inputs import AssessmentSettings

of_assessment = partial(limits_of, AssessmentSettings)
of_flow = partial(limits_of, HydraulicsInput)
of_segment = partial(of_flow, "segments", 0)
of_station = partial(of_flow, "stations", 0)
of_pumps = partial(of_station, "main_pumps")

LENGTH = of_segment("length_m")
DISTANCE = replace(LENGTH, low=0)
# What both methods take.
DIAMETER = replace(of_assessment("outside_diameter_mm"), high=of_flow("outside_diameter_mm").high)
