"""Texts that the engine hands out as English templates, for the caller to translate and fill in."""


def gettext_noop(template: str) -> str:
    """Mark a template for the translation catalogue."""
    return template


REQUIRED = gettext_noop("is required")
ONE_OF = gettext_noop("must be one of: {expected}")
INVALID = gettext_noop("is not a valid value")
NOT_A_NUMBER = gettext_noop("must be a finite number")
NOT_A_DATE = gettext_noop("must be a date from 1900 to 2200, written YYYY-MM-DD")
NOT_AN_OBJECT = gettext_noop("must be an object with keys")
NOT_A_LIST = gettext_noop("must be a list")
ABOVE = gettext_noop("must be above {low}")
AT_LEAST = gettext_noop("must be at least {low}")
BELOW = gettext_noop("must be below {high}")
AT_MOST = gettext_noop("must be at most {high}")
FROM_TO = gettext_noop("must be from {low} to {high}")
ABOVE_TO = gettext_noop("must be above {low} and at most {high}")

BY_PYDANTIC_TYPE = {
    "missing": REQUIRED,
    "extra_forbidden": gettext_noop("is not a known key"),
    "literal_error": ONE_OF,
    "float_type": NOT_A_NUMBER,
    "finite_number": NOT_A_NUMBER,
    "int_type": gettext_noop("must be a whole number"),
    "bool_type": gettext_noop("must be true or false"),
    "string_type": gettext_noop("must be text"),
    "string_too_short": gettext_noop("must not be empty"),
    "list_type": NOT_A_LIST,
    "tuple_type": NOT_A_LIST,
    "dict_type": NOT_AN_OBJECT,
    "model_type": NOT_AN_OBJECT,
    "too_short": gettext_noop("must hold at least {min_length} item(s)"),
    "too_long": gettext_noop("must hold at most {max_length} item(s)"),
    "iso_date": NOT_A_DATE,
}
