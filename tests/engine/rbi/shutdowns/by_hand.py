"""The planner's problem worked out the long way, with none of its code: the law day by day, and every combination."""

from calendar import monthrange
from datetime import date
from functools import cache
from itertools import pairwise, product

import numpy as np

from pressureguard.engine import calculate
from tests.engine.rbi.drums import drum, rate, study

START, END = date(2024, 1, 1), date(2029, 1, 1)
DAYS = (date(2024, 9, 10), date(2026, 3, 31), date(2027, 7, 1))
CRACKING = {"amine_cracking": {"susceptibility": "medium"}}
# The worse component of the first changes with the inspections.
PLANT = {
    "A": ("north", [drum(rate(0.45)), drum(rate(0.1), CRACKING, name="head")]),
    "B": ("south", [drum(rate(0.4, confidence="medium"), {"cui": {"driver": "moderate"}})]),
    "C": ("south", [drum(rate(0.2), CRACKING)]),
}
# The second window stops the north unit alone.
STOPPED = {"north": (0, 1, 2), "south": (0, 2)}
MONTHS = {"fixed_vessel": (36, 120), "mobile_vessel": (36, 60), "fixed_steam_generator": (24, 120)}


def months_on(day, months):
    year, month = day.year + (day.month + months - 1) // 12, (day.month + months - 1) % 12 + 1
    return date(year, month, min(day.day, monthrange(year, month)[1]))


def is_lawful(regulation, visits, end=END):
    """`visits` are dates with "regulation", "requalification" or None."""
    if regulation is None:
        return not any(kind for _day, kind in visits)
    inspection, test = MONTHS[regulation["kind"]]
    if regulation["article_46"]:
        inspection, test = 2 * inspection, 144
    inspected, tested = (
        date.fromisoformat(regulation[f"last_{key}_date"]) for key in ("inspection", "requalification")
    )
    inspections = [max(inspected, tested), *(day for day, kind in visits if kind)]
    tests = [tested, *(day for day, kind in visits if kind == "requalification")]
    return all(
        all(later <= months_on(day, months) for day, later in pairwise(days)) and months_on(days[-1], months) > end
        for days, months in ((inspections, inspection), (tests, test))
    )


@cache
def pof_on(name, day, history):
    """The worst component's, with the inspections entered as if they had been made."""
    done = [{"date": when.isoformat(), "effectiveness": grade} for when, grade in history]
    inspected = (
        each | {"mechanisms": {key: given | {"inspections": done} for key, given in each["mechanisms"].items()}}
        for each in PLANT[name][1]
    )
    return max(
        calculate("rbi-probability", {"date": str(day), "component": each})["pof_per_year"] for each in inspected
    )


@cache
def mean_pof(name, history):
    total = 0
    for first, last in pairwise(sorted({*(months_on(START, 6 * n) for n in range(11)), *DAYS, *dict(history)})):
        done = tuple(each for each in history if each[0] <= first)
        total += (last - first).days * (pof_on(name, first, done) + pof_on(name, last, done)) / 2
    return total / (END - START).days


def effort(tasks, components, legal, grade):
    counts = {
        "access": bool(legal or grade),
        "regulation": bool(legal),
        "requalification": legal == "requalification",
        **{f"grade_{each}": components * (grade == each) for each in "abc"},
    }
    return [sum(count * tasks[task][key] for task, count in counts.items()) for key in ("hours", "cost_usd")]


def options(item, tasks, grades=(None, "a", "b", "c")):
    """Every lawful way to treat one equipment, as a row: the hours and cost in each window, then the risk."""
    given, windows, rows = item["study"], STOPPED[item["unit"]], []
    days = [DAYS[each] for each in windows]
    for legal in product((None, "regulation", "requalification"), repeat=len(days)):
        if is_lawful(given.get("regulation"), list(zip(days, legal, strict=True))):
            for graded in product(grades, repeat=len(days)):
                use = [[0, 0]] * len(DAYS)
                for window, *work in zip(windows, legal, graded, strict=True):
                    use[window] = effort(tasks, len(given["components"]), *work)
                history = tuple((day, grade) for day, grade in zip(days, graded, strict=True) if grade)
                rows.append([*(value for pair in use for value in pair), mean_pof(given["name"], history)])
    return np.array(rows).reshape(-1, 2 * len(DAYS) + 1)


def combinations(data, limits=np.inf, **keys):
    """Every schedule within the limits, as such rows."""
    totals = np.zeros((1, 2 * len(DAYS) + 1))
    for item in data["equipment"]:
        totals = (totals[:, np.newaxis] + options(item, data["tasks"], **keys)).reshape(-1, totals.shape[1])
        totals = totals[(totals[:, :-1] <= limits).all(axis=1)]
    return totals


def limits_of(data):
    return np.array([(each["hours"], each.get("budget_usd", np.inf)) for each in data["windows"]]).ravel()


def regulation(inspected, requalified, kind="fixed_vessel", article_46=False):
    return {
        "rules": "decree_21_261",
        "kind": kind,
        "first_service_date": "2010-01-01",
        "last_inspection_date": str(inspected),
        "last_requalification_date": str(requalified),
        "article_46": article_46,
    }


def problem(laws, hours=(1000, 1000, 1000), **keys):
    """`laws` gives the equipment by name, each with its regulation or None."""
    efforts = {"access": 4, "regulation": 6, "requalification": 10, "grade_a": 8, "grade_b": 4, "grade_c": 1}
    return {
        "start_date": str(START),
        "end_date": str(END),
        "risk_measure": "pof",
        "gap_percent": 0,
        "tasks": {task: {"hours": each, "cost_usd": 100 * each} for task, each in efforts.items()},
        "windows": [
            {"name": f"W{number}", "date": str(day), "hours": each, "units": ["north"] if number == 2 else []}
            for number, (day, each) in enumerate(zip(DAYS, hours, strict=True), 1)
        ],
        "equipment": [
            {"unit": PLANT[name][0], "study": study(*PLANT[name][1], name=name) | ({"regulation": law} if law else {})}
            for name, law in laws.items()
        ],
    } | keys
