"""The shutdown planner: which equipment to inspect in which window, and to which grade, for the least risk."""

from collections.abc import Callable

from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.shutdowns import results
from pressureguard.engine.rbi.shutdowns.inputs import ShutdownInput
from pressureguard.engine.rbi.shutdowns.menus import Catalogue
from pressureguard.engine.rbi.shutdowns.search import Deadline, least_overrun, least_risk

__all__ = ["calculate"]


def calculate(data: Json, on_progress: Callable[[int, int], None] = lambda _done, _total: None) -> Json:
    """`on_progress` hears how many equipment have had their risks computed. The search starts when all have."""
    given = ShutdownInput.parse(data)
    catalogue = Catalogue(given)
    deadline = Deadline(given.time_limit_s)
    lawful = least_overrun(catalogue, deadline)
    needs_stops = not given.separate_stops and any(each.stops for each in catalogue.any_duties())
    if needs_stops or lawful.is_overrun_proven:
        return results.infeasible(catalogue, lawful)
    if lawful.choices is None or not catalogue.fits(lawful.choices):
        return results.without_schedule(catalogue, "out_of_time")
    with deadline.paused():
        catalogue.compute_risks(on_progress)
    return results.schedule(catalogue, least_risk(catalogue, lawful.choices, deadline))
