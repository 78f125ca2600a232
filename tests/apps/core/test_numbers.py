from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from apps.core import formats
from apps.core.form_fields import DayField, PressureField
from apps.core.parsing import parse_number


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("4.65", 4.65),
        ("4,65", 4.65),
        (" 0,025 ", 0.025),
        ("2 667 510", 2667510),
        ("20\N{NARROW NO-BREAK SPACE}000,5", 20000.5),
        ("8,19e-5", 8.19e-5),
        ("\N{MINUS SIGN}12", -12),
    ],
)
def test_numbers_are_read_as_typed_in_either_language(language, typed, value):
    with translation.override(language):
        assert parse_number(typed) == value


@pytest.mark.parametrize("typed", ["abc", "nan", "inf", "1e999", "1,234.5", "4 65", "4..5", "1_000", "12 mm", "-"])
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(ValidationError):
        parse_number(typed)


@pytest.mark.parametrize(("language", "doubtful", "plain"), [("en", "20,000", "20.000"), ("fr", "20.000", "20,000")])
def test_a_possible_thousands_mark_is_asked_about_unless_the_range_settles_it(language, doubtful, plain):
    with translation.override(language):
        with pytest.raises(ValidationError, match="20000"):
            parse_number(doubtful)
        assert parse_number(doubtful, highest=500) == parse_number(plain) == 20


@pytest.mark.parametrize("typed", [["46,5", "bar"], ["4.65", "MPa"], ["4,65 MPa", "bar"], ["46.5 barg", "MPa"]])
def test_pressure_is_taken_in_bar_or_mpa(typed):
    assert PressureField(highest=100).clean(typed) == 4.65


def test_pressure_without_a_unit_is_refused_and_a_blank_stays_blank():
    with pytest.raises(ValidationError, match="bar or MPa"):
        PressureField().clean(["4.65", None])
    assert PressureField(required=False).clean([" ", "bar"]) is None


def test_dates_are_day_first_and_need_their_century():
    assert DayField().clean("03/04/2020") == DayField().clean("2020-04-03") == date(2020, 4, 3)
    with pytest.raises(ValidationError):
        DayField().clean("03/04/20")


@pytest.mark.parametrize(
    ("value", "english", "french"),
    [
        (57.27055, "57.27", "57,27"),
        (9.24438e-05, "9.244 × 10⁻⁵", "9,244 × 10⁻⁵"),
        (84487.67, "84 490", "84 490"),
        (1500.0, "1500", "1500"),
        (-0.0, "0", "0"),
        (None, "—", "—"),
    ],
)
def test_computed_values_have_four_digits(value, english, french):
    for language, text in (("en", english), ("fr", french)):
        with translation.override(language):
            assert " ".join(formats.number(value).split()) == text


def test_pressures_are_shown_in_bar_and_stresses_in_mpa():
    assert formats.quantity(4.65, "design_pressure_mpa", None).split() == ["46.5", "bar"]
    assert formats.quantity(137.9, "allowable_stress_mpa").split() == ["137.9", "MPa"]
