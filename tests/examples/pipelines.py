from datetime import date

from apps.core.services import record_save
from apps.pipelines.comparisons.services import comparison_create
from apps.pipelines.models import ElevationProfile, InspectionRun, Pipeline, PumpSet, Segment, Station
from apps.pipelines.runs.services import run_create
from pressureguard.engine.pipelines.matching.listing import Defects, Listing, Others, Welds

PAGES = {}


def small_listing(growth=0):
    """Two defects and a dent on eight joints."""
    welds = Welds.of({"distance_m": [0, 12.1, 23.4, 35.9, 46.2, 58.3, 69.1, 81.4], "joint": list("12345678")})
    defects = {
        "id": ["A1", "A2"],
        "source_line": [3, 6],
        "distance_m": [5, 30],
        "depth_percent": [20 + growth, 55 + growth],
        "length_mm": [40, 120],
        "width_mm": [30, 60],
        "clock_hours": [6, 4.5],
    }
    dent = Others.of({"id": ["D1"], "distance_m": [50], "kind": ["dent"], "description": ["Dent"]})
    return Listing.arranged(Defects.of(defects), welds, dent)


def line_of(site, actor):
    """The site's line L-1, made at the first call: 2 km of crude with a segment, a profile, pumps and two runs."""
    if line := site.pipelines.filter(tag="L-1").first():
        return line
    pipe = {"length_m": 2000, "outside_diameter_mm": 609.6, "wall_thickness_mm": 7.13, "grade": "x52", "maop_mpa": 6}
    flow = {"flow_rate_m3_per_hour": 1800, "density_kg_per_m3": 802.3, "kinematic_viscosity_mm2_per_s": 3.38}
    more = {"delivery_pressure_mpa": 0.1, "design_factor": 0.72, "corrosion_rate_mm_per_year": 0.2}
    line = record_save(actor=actor, record=Pipeline(site=site, tag="L-1", **pipe, **flow, **more))
    station = record_save(actor=actor, record=Station(pipeline=line, name="PS1", distance_m=0))
    points = [{"distance_m": 0, "elevation_m": 100}, {"distance_m": 2000, "elevation_m": 300}]
    for part in (
        Segment(pipeline=line, start_m=0, end_m=500, wall_thickness_mm=9.52),
        ElevationProfile(pipeline=line, points=points),
        PumpSet(station=station, shutoff_head_m=294, curve_coefficient_h2_per_m5=1e-5),
    ):
        record_save(actor=actor, record=part)
    for year, growth in ((2018, 0), (2023, 10)):
        run = InspectionRun(pipeline=line, name=f"Run {year}", inspection_date=date(year, 5, 1))
        run_create(actor=actor, run=run, listing=small_listing(growth))
    return line


def add(vessel, actor):
    later, earlier = line_of(vessel.site, actor).runs.filter(name__in=["Run 2018", "Run 2023"])
    comparison_create(actor=actor, earlier=earlier, later=later)
