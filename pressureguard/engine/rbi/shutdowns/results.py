"""The planner's result: a schedule beside plain inspection, or the legal dates that cannot be met."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import accumulate, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from pressureguard.engine.columns import Floats, iso_date, iso_dates
from pressureguard.engine.inputs import Json
from pressureguard.engine.rbi.probability.limit_state import GRADES
from pressureguard.engine.rbi.probability.mechanisms.inspections import GRADE_POSITIONS, NO_INSPECTION
from pressureguard.engine.rbi.shutdowns.inputs import TASKS
from pressureguard.engine.rbi.shutdowns.legal import Visit, plain_visits
from pressureguard.engine.rbi.shutdowns.menus import NO_GRADES, TOLERANCE, Catalogue, Choice, Menu
from pressureguard.engine.rbi.shutdowns.risks import Course
from pressureguard.engine.rbi.shutdowns.search import Lawful, Solution

STRATEGIES = ("schedule", "plain", "uninspected")


class _Work(NamedTuple):
    """One visit to one equipment."""

    date: date
    window: str | None
    legal: Visit | None
    grade: int

    def described(self, efforts: Floats) -> Json:
        duty = self.legal and ("requalification" if self.legal.is_requalification else "regulation")
        grade = None if self.grade == NO_INSPECTION else GRADES[self.grade]
        tasks = {"access", duty, duty and "regulation", f"grade_{grade}"}
        hours, cost = efforts[[task in tasks for task in TASKS]].sum(axis=0).tolist()
        return {
            "date": self.date.isoformat(),
            "window": self.window,
            "legal": duty,
            "legal_due_date": self.legal and self.legal.due_date.isoformat(),
            "grade": grade,
            "hours": hours,
            "cost_usd": cost,
        }


def _works(menu: Menu, choice: Choice) -> list[_Work]:
    duties, grades = menu.duties[choice.row], menu.patterns.grades[choice.pattern].tolist()
    legal = {each.slot: each for each in duties.visits}
    works = [
        _Work(menu.dates[slot], menu.given.windows[window].name, legal.get(slot), grade)
        for slot, (window, grade) in enumerate(zip(menu.windows, grades, strict=True))
        if slot in legal or grade != NO_INSPECTION
    ]
    works += [_Work(each.date, None, each, NO_INSPECTION) for each in duties.stops]
    return sorted(works, key=lambda work: work.date)


def _plain_works(menu: Menu) -> Iterator[list[_Work]]:
    given, grade = menu.given, GRADE_POSITIONS[menu.given.plain_grade]
    for study in menu.studies:
        visits = plain_visits(study, given.start_date, given.end_date)
        yield [_Work(each.date, None, each if study.regulation else None, grade) for each in visits]


def _course(catalogue: Catalogue, menu: Menu, works: Sequence[list[_Work]]) -> Course:
    nothing, longest = (int(catalogue.grid.days[-1]), NO_INSPECTION), max(1, *map(len, works))
    rows = [[(w.date.toordinal(), w.grade) for w in each] + [nothing] * (longest - len(each)) for each in works]
    days, grades = np.array(rows).T
    return menu.group.course(catalogue.grid, days, grades)


def _totals(parts: Sequence[Json]) -> Json:
    return {key: sum(each[key] for each in parts) for key in ("hours", "cost_usd")}


def without_schedule(catalogue: Catalogue, status: str) -> Json:
    given = catalogue.given
    return {
        "status": status,
        "start_date": given.start_date.isoformat(),
        "end_date": given.end_date.isoformat(),
        "risk_measure": given.risk_measure,
        "plain_grade": given.plain_grade,
        "gap_percent": None,
        "least_possible_risk": None,
        "most_graded_visits": None,
        "is_shortfall_least": None,
        "windows": [],
        "unmet_dates": [],
        "totals": None,
        "curves": None,
        "equipment": [],
    }


def _windows(catalogue: Catalogue, choices: Sequence[Choice]) -> list[Json]:
    use = catalogue.uses(choices).sum(axis=0)
    legal = catalogue.uses([Choice(each.menu, each.row) for each in choices]).sum(axis=0)
    columns = zip(catalogue.given.windows, use.tolist(), legal.tolist(), catalogue.overrun(use).tolist(), strict=True)
    return [
        window.model_dump()
        | {"date": window.date.isoformat()}
        | dict(zip(("used_hours", "used_usd"), used, strict=True))
        | dict(zip(("legal_hours", "legal_usd"), lawful, strict=True))
        | dict(zip(("short_hours", "short_usd"), short, strict=True))
        for window, used, lawful, short in columns
    ]


def _lines(catalogue: Catalogue, menu: Menu, choices: list[Choice]) -> tuple[list[Json], Floats]:
    """Each equipment under every strategy, and their risk together: one row a strategy, one column a day."""
    bare = [each._replace(pattern=NO_GRADES) for each in choices]
    graded = (catalogue.uses(choices) - catalogue.uses(bare)).sum(axis=1).tolist()
    items = [catalogue.given.equipment[member] for member in menu.members]
    lines: list[Json] = [
        {"name": item.study.name, "unit": item.unit, "mechanisms": found, "graded_hours": hours, "graded_cost_usd": usd}
        for item, found, (hours, usd) in zip(items, menu.group.mechanisms(), graded, strict=True)
    ]
    strategies: tuple[list[list[_Work]], ...] = (
        [_works(menu, each) for each in choices],
        list(_plain_works(menu)),
        [[] for _ in choices],
    )
    curves = []
    for name, works in zip(STRATEGIES, strategies, strict=True):
        course = _course(catalogue, menu, works)
        curves.append(course.curve.sum(axis=1))
        for owner, line in enumerate(lines):
            line[name] = _outcome(course, owner, [each.described(menu.efforts[owner]) for each in works[owner]])
    return lines, np.array(curves)


def schedule(catalogue: Catalogue, solution: Solution) -> Json:
    given, chosen = catalogue.given, {catalogue.member(each): each for each in solution.choices}
    lines: dict[int, Json] = {}
    curves = np.zeros((len(STRATEGIES), len(catalogue.grid.days)))
    for menu in catalogue.menus:
        own, curve = _lines(catalogue, menu, [chosen[member] for member in menu.members])
        lines |= zip(menu.members, own, strict=True)
        curves += curve
    equipment = [lines[member] for member in sorted(lines)]
    _rank(equipment)
    capped = [menu.most_visits for menu in catalogue.menus if menu.most_visits < len(menu.windows)]
    return without_schedule(catalogue, "optimal" if solution.is_within(given.gap_percent / 100) else "feasible") | {
        "gap_percent": 100 * (1 - solution.bound / solution.risk) if solution.risk else 0.0,
        "least_possible_risk": solution.bound,
        "most_graded_visits": min(capped, default=None),
        "windows": _windows(catalogue, solution.choices),
        "unmet_dates": list(_stops(catalogue, solution.choices)),
        "totals": {name: _strategy([each[name] for each in equipment]) for name in STRATEGIES},
        "curves": {"dates": iso_dates(catalogue.grid.days)} | dict(zip(STRATEGIES, curves.tolist(), strict=True)),
        "equipment": equipment,
    }


def _outcome(course: Course, owner: int, visits: list[Json]) -> Json:
    return _totals(visits) | {
        "visits": visits,
        "mean_risk": float(course.mean[owner]),
        "limit_passed_date": iso_date(int(course.passed.day[owner])),
        "limit_passed": course.passed.name[owner],
    }


def _strategy(outcomes: Sequence[Json]) -> Json:
    visits = sorted((visit for each in outcomes for visit in each["visits"]), key=itemgetter("date"))
    return _totals(outcomes) | {
        "days": [{"date": day} | _totals(list(own)) for day, own in groupby(visits, itemgetter("date"))],
        "visit_count": len(visits),
        "mean_risk": sum(each["mean_risk"] for each in outcomes),
        "limit_passed_count": sum(each["limit_passed"] is not None for each in outcomes),
    }


def _rank(equipment: Sequence[Json]) -> None:
    """The budget ranking: equipment with graded work, by the risk that a dollar of it avoids. Free work comes first."""
    for line in equipment:
        is_graded = any(visit["grade"] for visit in line["schedule"]["visits"])
        avoided = line["uninspected"]["mean_risk"] - line["schedule"]["mean_risk"] if is_graded else 0.0
        line |= {"avoided_risk": avoided, "rank": None, "cumulative_cost_usd": None, "cumulative_avoided_percent": None}
    graded = [each for each in equipment if each["avoided_risk"] > 0]
    graded.sort(key=lambda each: (each["graded_cost_usd"] / each["avoided_risk"], -each["avoided_risk"]))
    costs, gains = (list(accumulate(each[key] for each in graded)) for key in ("graded_cost_usd", "avoided_risk"))
    for rank, (line, cost, gain) in enumerate(zip(graded, costs, gains, strict=True), 1):
        line |= {"rank": rank, "cumulative_cost_usd": cost, "cumulative_avoided_percent": 100 * gain / gains[-1]}


def _unmet(menu: Menu, choice: Choice, work: _Work, cause: str) -> Json:
    owner = menu.owners[choice.row]
    visit, duty = work.described(menu.efforts[owner]), work.legal and work.legal.duty_due
    named = {"equipment": menu.studies[owner].name, "duty": duty, "due_date": visit["legal_due_date"]}
    return named | {"cause": cause} | {key: visit[key] for key in ("window", "hours", "cost_usd")}


def _cause(menu: Menu, visit: Visit) -> str:
    if visit.due_date < menu.given.start_date:
        return "overdue"
    return "before_first_window" if menu.dates and visit.date < menu.dates[0] else "no_window"


def _stops(catalogue: Catalogue, choices: Sequence[Choice]) -> Iterator[Json]:
    """The legal dates that no window can meet, however large."""
    for choice in sorted(choices, key=catalogue.member):
        menu = catalogue.menus[choice.menu]
        for visit in menu.duties[choice.row].stops:
            yield _unmet(menu, choice, _Work(visit.date, None, visit, NO_INSPECTION), _cause(menu, visit))


def _crowded_out(catalogue: Catalogue, choices: Sequence[Choice]) -> Iterator[Json]:
    """From each window that is overrun, visits whose removal would make it fit: the largest go first."""
    uses = catalogue.uses(choices)
    for position, short in enumerate(catalogue.overrun(uses.sum(axis=0))):
        use, name = uses[:, position].copy(), catalogue.given.windows[position].name
        while (short > TOLERANCE).any():
            lacking = short > TOLERANCE
            largest = int((use[:, lacking] / short[lacking]).sum(axis=1).argmax())
            short, choice = short - use[largest], choices[largest]
            use[largest] = 0
            menu = catalogue.menus[choice.menu]
            yield _unmet(
                menu, choice, next(each for each in _works(menu, choice) if each.window == name), "window_full"
            )


def infeasible(catalogue: Catalogue, lawful: Lawful) -> Json:
    """With the hours and money short, and a window or a separate stop for each other date, a schedule exists."""
    # Where the search gave nothing, each equipment's latest way still shows the dates that no window can meet.
    latest = [Choice(at, int(row)) for at, menu in enumerate(catalogue.menus) for row in menu.bounds[:-1]]
    unmet = list(_stops(catalogue, lawful.choices or latest))
    result = without_schedule(catalogue, "infeasible")
    if lawful.choices and (lawful.is_overrun_proven or catalogue.fits(lawful.choices)):
        unmet += _crowded_out(catalogue, lawful.choices)
        result |= {"windows": _windows(catalogue, lawful.choices), "is_shortfall_least": lawful.is_least}
    return result | {"unmet_dates": sorted(unmet, key=lambda each: each["due_date"])}
