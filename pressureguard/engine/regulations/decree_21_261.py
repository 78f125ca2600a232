"""Algerian executive decree 21-261 of 13 June 2021: the longest intervals for pressure equipment."""

from datetime import date
from typing import Annotated, Literal, NamedTuple

from pressureguard.engine.dates import add_months
from pressureguard.engine.inputs import InputModel, IsoDate, Json, one_of
from pressureguard.engine.messages import gettext_noop


class Periods(NamedTuple):
    inspection_months: int
    requalification_months: int


# Articles 38, 43 and 45.
PERIODS = {
    "fixed_vessel": Periods(36, 120),
    "mobile_vessel": Periods(36, 60),
    "furnace": Periods(36, 120),
    "fixed_steam_generator": Periods(24, 120),
    "mobile_steam_generator": Periods(24, 60),
}
ARTICLE_46_INSPECTION_MULTIPLE = 2
ARTICLE_46_REQUALIFICATION_MONTHS = 144

WARNINGS = {
    "inspection_overdue": gettext_noop(
        "The regulatory inspection was due on {due_date}. The decree allows no delay: carry it out, "
        "or record it if it was done."
    ),
    "requalification_overdue": gettext_noop(
        "The requalification was due on {due_date}. The decree allows no delay: arrange it with ARH, "
        "or record it if it was done."
    ),
    "mobile_requalification_above_ten_years": gettext_noop(
        "Article 46 is read as allowing 12 years between requalifications of a mobile vessel, instead of 5. "
        "Confirm with ARH before going beyond 10 years."
    ),
}


class Regulation(InputModel):
    rules: Literal["decree_21_261"]
    kind: Annotated[str, one_of(PERIODS)] = "fixed_vessel"
    first_service_date: IsoDate
    last_inspection_date: IsoDate | None = None
    last_requalification_date: IsoDate | None = None
    works_test_date: IsoDate | None = None
    article_46: bool = False

    def events(self) -> dict[str, date]:
        """The dates on record, by key."""
        return {key: value for key, value in vars(self).items() if isinstance(value, date)}


class Period(NamedTuple):
    """A legal period. `basis` is the event it runs from."""

    basis: str
    start: date
    months: int
    extended: bool

    @property
    def due(self) -> date:
        return add_months(self.start, self.months)


def inspection_period(regulation: Regulation) -> Period:
    """From the latest of first service, inspection and requalification (article 38).

    Article 46 does not lengthen the first period in service, so an event before first service does not unlock it.
    """
    events = {
        "last_requalification": regulation.last_requalification_date,
        "last_inspection": regulation.last_inspection_date,
        "first_service": regulation.first_service_date,
    }
    basis, start = max(((name, day) for name, day in events.items() if day), key=lambda event: event[1])
    extended = regulation.article_46 and basis != "first_service"
    months = PERIODS[regulation.kind].inspection_months * (ARTICLE_46_INSPECTION_MULTIPLE if extended else 1)
    return Period(basis, start, months, extended)


def requalification_period(regulation: Regulation) -> Period:
    """From the last pressure test on record. The decree is silent where there is none: first service is assumed."""
    extended = regulation.article_46
    months = ARTICLE_46_REQUALIFICATION_MONTHS if extended else PERIODS[regulation.kind].requalification_months
    if regulation.last_requalification_date:
        return Period("last_requalification", regulation.last_requalification_date, months, extended)
    if regulation.works_test_date:
        return Period("works_test", regulation.works_test_date, months, extended)
    return Period("first_service", regulation.first_service_date, months, extended)


def legal_dates(regulation: Regulation, today: date) -> Json:
    """Both periods, as a result shows them. Equipment is overdue from the day after the due date."""
    periods = {"inspection": inspection_period(regulation), "requalification": requalification_period(regulation)}
    result: Json = {"rules": regulation.rules, "kind": regulation.kind}
    for name, period in periods.items():
        due = period.due
        result |= {
            f"{name}_start_date": period.start.isoformat(),
            f"{name}_start_basis": period.basis,
            f"{name}_interval_months": period.months,
            f"{name}_extended": period.extended,
            f"{name}_due_date": due.isoformat(),
            f"{name}_overdue": due < today,
        }
    return result | {"requalification_assumed": periods["requalification"].basis == "first_service"}


def legal_warnings(dates: Json) -> list[Json]:
    """The warnings for a result of `legal_dates`."""
    warnings = [
        {"code": f"{name}_overdue", "due_date": dates[f"{name}_due_date"]}
        for name in ("inspection", "requalification")
        if dates[f"{name}_overdue"]
    ]
    if dates["kind"] == "mobile_vessel" and dates["requalification_extended"]:
        warnings.append({"code": "mobile_requalification_above_ten_years"})
    return warnings
