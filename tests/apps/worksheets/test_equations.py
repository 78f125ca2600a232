import pytest
from django.utils import translation

from apps.core.equations import worked
from apps.core.worksheet import Worksheet


def test_numbers_keep_four_digits_when_that_is_enough():
    assert worked("a × b", {"a": 1 / 3, "b": 2}, 0.6666000000001) == ("0.3333 × 2", True)


def test_a_small_difference_gets_the_digits_that_it_needs():
    assert worked("a − b", {"a": 20, "b": 20 - 1 / 300}, 1 / 300) == ("20 − 19.996667", True)


def test_a_line_does_not_end_on_a_half():
    assert worked("1.01 × a", {"a": 5849 + 2 / 3}, 1.01 * (5849 + 2 / 3)) == ("1.01 × 5849.7", True)


def test_a_value_just_past_a_limit_is_shown_past_it():
    assert worked("10 < a", {"a": 10 + 1 / 3000}, None) == ("10 < 10.0003", True)


def test_a_wrong_value_is_not_passed():
    assert worked("a + 1", {"a": 2}, 3.002) == ("2 + 1", False)


def test_signs_and_powers_of_ten_stay_with_their_number():
    assert worked("a² / b", {"a": -2, "b": 2e-5}, 2e5) == ("(-2)² / (2\xa0×\xa010⁻⁵)", True)


def test_french_has_decimal_commas_in_constants_and_semicolons_between_arguments():
    with translation.override("fr"):
        assert worked("max(0.5 × a, 0.1)", {"a": 2.5}, 1.25) == ("max(0,5 × 2,5; 0,1)", True)


def test_a_symbol_must_be_defined_before_it_is_used():
    with pytest.raises(KeyError, match="b"):
        Worksheet().sheet("test", "Test", {"a": 1}).derived("a", "A", "a = b + 1")
