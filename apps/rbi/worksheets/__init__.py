"""A component's worksheet: every number of its assessment with its equation and inputs."""

from apps.core.worksheet import Sheet, Worksheet
from apps.inspections.worksheet import write_thickness
from apps.rbi.worksheets.consequence import write_consequence
from apps.rbi.worksheets.dates import write_dates
from apps.rbi.worksheets.plan import write_plan
from apps.rbi.worksheets.probability import write_probability
from apps.rbi.worksheets.targets import write_targets
from pressureguard.engine.inputs import Json


def component_sheets(given: Json, result: Json, thickness: list[Json], index: int) -> list[Sheet]:
    """From what an assessment stores. Each part uses the symbols of those before it."""
    book, wall = Worksheet(), thickness[index]
    component, found = given["components"][index], result["components"][index]
    write_thickness(book, wall["input"], wall["result"], wall["result"].get("governing_location"), folded=True)
    write_probability(book, given, component | {"rate_basis": wall["rate_basis"]}, found["probability"])
    write_consequence(book, component, component.get("consequence") or given["consequence"], found["consequence"])
    write_targets(book, given["targets"], result["dates"], found | {"risk_matrix": given.get("risk_matrix")})
    write_dates(book, given, result, found)
    write_plan(book, result, found)
    return book.sheets
