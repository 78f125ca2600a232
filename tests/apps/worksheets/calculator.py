"""An auditor with a calculator, who sees only the printed text of a worksheet."""

import re
from calendar import monthrange
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pytest
from django.utils.translation import get_language, gettext
from scipy.stats import norm

_DATE = r"\d{4}-\d{2}-\d{2}|\d{2}/\d{2}/\d{4}"
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_SIGNS = {"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "≤": "<=", "≥": ">=", "π": "pi"}


def _day(text):
    return datetime.strptime(text, "%d/%m/%Y" if "/" in text else "%Y-%m-%d").toordinal()


def _later(day, months):
    start = date.fromordinal(day)
    year, month = start.year + (start.month + months - 1) // 12, (start.month + months - 1) % 12 + 1
    return date(year, month, min(start.day, monthrange(year, month)[1])).toordinal()


_KEYS = {name: getattr(np, name) for name in ("sqrt", "exp", "log10", "sinh", "cosh", "pi")}
_KEYS |= {"min": min, "max": max, "Φ": norm.cdf, "later": _later, "floor": lambda x: np.floor(round(x, 6))}


def _plain(text):
    """Numbers as Python writes them. A power of ten becomes a product, so that missing brackets show."""
    if get_language() == "fr":
        assert "." not in text
        text = text.replace(",", ".").replace(";", ",")
    text = re.sub("\xa0×\xa010([⁻⁰¹²³⁴-⁹]+)", lambda power: f"*1e{power[1].translate(_SUPERSCRIPTS)}", text)
    return text.replace("\N{NARROW NO-BREAK SPACE}", "")


def redo(working):
    text = _plain(re.sub(rf"\[({_DATE})\]", lambda day: str(_day(day[1])), working))
    text = re.sub(rf"(\d+) \+ (.+) {gettext('months')}", r"later(\1, \2)", text)
    for sign, python in _SIGNS.items():
        text = text.replace(sign, python)
    return eval(text, {"__builtins__": {}}, _KEYS)


def figure(value):
    return Decimal(_plain(value).split("\xa0")[0].replace("*1e", "e"))


def read(value):
    """A printed value, give or take half of its last digit, which is the fourth at the least."""
    if re.fullmatch(_DATE, value):
        return _day(value)
    number = figure(value)
    digits = max(len(number.normalize().as_tuple().digits), 4)
    return pytest.approx(
        float(number), rel=0, abs=0.5001 * 10.0 ** (number.adjusted() + 1 - digits) if number else 1e-9
    )


def audit(sheets):
    """Redo every line and follow every link. Returns the steps by key."""
    steps = {}
    for step in (step for sheet in sheets for step in sheet.steps):
        assert step.key not in steps
        assert all(term.key in steps for term in step.formula if term.key), step
        assert not re.search(r"\bnan\b|\binf\b|[{}]", f"{step.label} {step.value} {step.working} {step.source}"), step
        assert "None" not in f"{step.label} {step.value} {step.working}", step
        assert not re.search(r"\w None|None\.", step.source), step
        assert step.agrees, step
        if step.symbol and step.equation:
            assert redo(step.working) == read(step.value), step
        elif step.equation:
            assert np.all(redo(step.working)), step
        elif step.symbol:
            assert step.source, step
        steps[step.key] = step
    assert len({sheet.key for sheet in sheets} - steps.keys()) == len(sheets)
    assert all(
        cell.key in steps for each in sheets if each.table for row in each.table.rows for cell in row if cell.key
    )
    return steps
