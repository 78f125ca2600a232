"""Equations, each written once as it is printed: "t_p = P × D_o / (2 × S × E + 0.8 × P)".

The same text gives the symbolic form, the form with numbers, and a check of that form against the value beside it.
Besides arithmetic it may hold ^ ² ³ √( ) π, the functions below, comparisons joined by commas, and "d + n months".
What follows a symbol's underscore is its subscript. A date is an ISO string and counts as a number of days.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.core import formats
from pressureguard.engine.columns import ROUNDING
from pressureguard.engine.dates import add_months

Value = float | str

DIGITS = 4
# A number this short is exact, like one that was entered or tabulated, and is never rounded.
_WHOLE_DIGITS = 9
_NOISELESS_DIGITS = 14
_FLOAT_DIGITS = 17
_TOKEN = re.compile(r"[A-Za-zΑ-ω][A-Za-z0-9_]*|\d+(?:\.\d+)?(?:e[-+]?\d+)?|.")
_TO_PYTHON = str.maketrans({"×": "*", "−": "-", "^": "**", "²": "**2", "³": "**3", "√": "sqrt", "≤": "<=", "≥": ">="})
_NAMES: dict[str, Any] = {
    **{function.__name__: function for function in (min, max, math.sqrt, math.exp, math.log10, math.sinh, math.cosh)},
    "floor": lambda days: math.floor(days + 1e-7),  # as the engine does, so that a whole day stays whole
    "months": lambda day, months: add_months(date.fromordinal(day), round(months)).toordinal(),
    "Φ": lambda x: math.erfc(-x / math.sqrt(2)) / 2,
    "π": math.pi,
}
_OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv},
    **{ast.Pow: math.pow, ast.USub: operator.neg},
    **{ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
}


def symbols_of(equation: str) -> list[str]:
    return [token for token in _TOKEN.findall(equation) if token[0].isalpha() and token not in _NAMES]


def separator() -> str:
    """Between arguments. Beside a decimal comma, another comma could not be told from it."""
    return ";" if formats.decimal_mark() == "," else ","


def shown(value: Value, digits: int | None = None) -> str:
    return formats.day(value) if isinstance(value, str) else formats.number(value, _digits_of(value, digits or DIGITS))


def pieces(equation: str) -> tuple[str, ...]:
    """The equation's tokens, with its constants and separators in the active language."""
    return _pieces(equation, get_language())


@lru_cache(maxsize=4096)
def _pieces(equation: str, _language: str | None) -> tuple[str, ...]:
    words = {",": separator(), "months": _("months")}
    tokens = _TOKEN.findall(equation)
    return tuple(_bound(shown(float(each))) if each[0].isdecimal() else words.get(each, each) for each in tokens)


def _bound(number: str) -> str:
    """A sign or a power of ten must stay with its number, whatever stands next to it."""
    return f"({number})" if number.startswith("-") or "×" in number else number


def worked(equation: str, values: Mapping[str, Value], result: Value | None) -> tuple[str, bool]:
    """The equation with its numbers, to the fewest digits that give `result` as shown, and whether any do.

    Without a result, the equation is a condition that must hold.
    """
    tries = range(DIGITS, _FLOAT_DIGITS + 1)
    enough = next((digits for digits in tries if _gives(equation, values, digits, result)), None)

    numbers = {
        symbol: f"[{shown(value)}]" if isinstance(value, str) else _bound(shown(value, enough))
        for symbol, value in values.items()
    }
    return "".join(numbers.get(piece, piece) for piece in pieces(equation)), enough is not None


def _digits_of(value: float, digits: int) -> int:
    own = len(Decimal(f"{value:.{_NOISELESS_DIGITS}g}").normalize().as_tuple().digits)
    return max(digits, own) if own <= _WHOLE_DIGITS else digits


def _rounded(value: Value, digits: int) -> float:
    if isinstance(value, str):
        return date.fromisoformat(value).toordinal()
    return float(f"{value:.{_digits_of(value, digits)}g}")


def _gives(equation: str, values: Mapping[str, Value], digits: int, result: Value | None) -> bool:
    names = _NAMES | {symbol: _rounded(value, digits) for symbol, value in values.items()}
    try:
        redone = _evaluate(_parse(equation), names)
    except (ArithmeticError, ValueError):  # two close numbers can round to one
        return False
    if result is None:
        return bool(redone)
    target = _rounded(result, DIGITS)
    if isinstance(result, str) or not result:
        return bool(abs(redone - target) < ROUNDING)
    last_place = 10.0 ** (Decimal(repr(result)).adjusted() + 1 - _digits_of(result, DIGITS))
    # A half could be rounded either way. Only the last try accepts one, and the noise of a difference near zero.
    allowed = last_place * 0.500001 + ROUNDING if digits == _FLOAT_DIGITS else last_place * 0.499999
    return bool(abs(redone - target) <= allowed)


@lru_cache(maxsize=2048)
def _parse(equation: str) -> ast.expr:
    text = re.sub(r"(\w+) \+ (.+) months", r"months(\1, \2)", equation)
    return ast.parse(text.translate(_TO_PYTHON), mode="eval").body


def _evaluate(node: ast.expr, names: Mapping[str, Any]) -> Any:
    def each(*nodes: ast.expr) -> list[Any]:
        return [_evaluate(child, names) for child in nodes]

    match node:
        case ast.Constant():
            return node.value
        case ast.Name():
            return names[node.id]
        case ast.UnaryOp():
            return _OPERATORS[type(node.op)](*each(node.operand))
        case ast.BinOp():
            return _OPERATORS[type(node.op)](*each(node.left, node.right))
        case ast.Call():
            return _evaluate(node.func, names)(*each(*node.args))
        case ast.Compare():
            pairs = pairwise(each(node.left, *node.comparators))
            return all(_OPERATORS[type(sign)](*pair) for sign, pair in zip(node.ops, pairs, strict=True))
        case ast.Tuple():
            return all(each(*node.elts))
    raise SyntaxError(ast.unparse(node))
