from tests.examples.pipelines import line_of
from tests.studies import draft, run

PAGES = {}


def add(vessel, actor):
    line = line_of(vessel.site, actor)
    for kind in ("metal-loss", "metal-loss-reliability"):
        run(draft(line, actor, kind, run=line.runs.first().pk, depth_tolerance_percent=10), actor)
