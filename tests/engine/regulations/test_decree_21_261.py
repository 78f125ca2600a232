from datetime import date

import pytest

from pressureguard.engine.regulations.decree_21_261 import Regulation, legal_dates, legal_warnings

INSPECTED = {"last_inspection_date": "2022-02-13"}


def dates(today="2025-05-28", **keys):
    regulation = Regulation.parse({"rules": "decree_21_261", "first_service_date": "2013-03-20", **keys})
    return legal_dates(regulation, date.fromisoformat(today))


@pytest.mark.parametrize(
    ("keys", "plain", "with_article_46"),
    [
        (INSPECTED, "2025-02-13", "2028-02-13"),
        ({"last_inspection_date": "2022-03-02"}, "2025-03-02", "2028-03-02"),
        ({"first_service_date": "2024-02-29"}, "2027-02-28", "2027-02-28"),
        ({"last_inspection_date": "2013-01-10"}, "2016-03-20", "2016-03-20"),
        ({"works_test_date": "2014-01-10"}, "2016-03-20", "2016-03-20"),
        ({"last_requalification_date": "2017-01-15"}, "2020-01-15", "2023-01-15"),
        (
            {
                "kind": "fixed_steam_generator",
                "last_inspection_date": "2023-08-31",
                "last_requalification_date": "2024-05-15",
            },
            "2026-05-15",
            "2028-05-15",
        ),
    ],
)
def test_next_inspection(keys, plain, with_article_46):
    assert dates(**keys)["inspection_due_date"] == plain
    assert dates(**keys, article_46=True)["inspection_due_date"] == with_article_46


@pytest.mark.parametrize(
    ("keys", "plain", "with_article_46"),
    [
        ({}, "2023-03-20", "2025-03-20"),
        ({"works_test_date": "2010-06-30"}, "2020-06-30", "2022-06-30"),
        ({"works_test_date": "2010-06-30", "last_requalification_date": "2017-01-15"}, "2027-01-15", "2029-01-15"),
    ],
)
def test_next_requalification(keys, plain, with_article_46):
    assert dates(**keys)["requalification_due_date"] == plain
    assert dates(**keys, article_46=True)["requalification_due_date"] == with_article_46
    assert dates(**keys)["requalification_assumed"] == (not keys)


@pytest.mark.parametrize(
    ("kind", "months"),
    [
        ("fixed_vessel", [36, 120, 72, 144]),
        ("furnace", [36, 120, 72, 144]),
        ("mobile_vessel", [36, 60, 72, 144]),
        ("fixed_steam_generator", [24, 120, 48, 144]),
        ("mobile_steam_generator", [24, 60, 48, 144]),
    ],
)
def test_intervals_by_kind(kind, months):
    both = [dates(kind=kind, article_46=extended, **INSPECTED) for extended in (False, True)]
    assert [each[f"{name}_interval_months"] for each in both for name in ("inspection", "requalification")] == months


def test_overdue_from_the_day_after():
    assert not dates("2025-02-13", **INSPECTED)["inspection_overdue"]
    assert dates("2025-02-14", **INSPECTED)["inspection_overdue"]
    assert not dates("2023-03-20")["requalification_overdue"]
    assert dates("2023-03-21")["requalification_overdue"]


def test_twelve_years_for_a_mobile_vessel_is_flagged():
    assert legal_warnings(dates("2014-01-01", kind="mobile_vessel")) == []
    extended = dates("2014-01-01", kind="mobile_vessel", article_46=True)
    assert legal_warnings(extended) == [{"code": "mobile_requalification_above_ten_years"}]
