"""What all input models share: strict types, and validation that ends in an InputError."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, GetPydanticSchema, ValidationError, WithJsonSchema
from pydantic_core import ErrorDetails, core_schema

from pressureguard.engine import messages
from pressureguard.engine.errors import InputError, KeyPath, Problem
from pressureguard.engine.limits import limits_of

Json = dict[str, Any]

EARLIEST_DATE = date(1900, 1, 1)
LATEST_DATE = date(2200, 12, 31)

# Pydantic alone would also read a number as a timestamp.
_ISO_DATE = core_schema.custom_error_schema(
    core_schema.chain_schema(
        [
            core_schema.str_schema(strict=True, pattern=r"^[0-9]{4}-[0-9]{2}-[0-9]{2}$"),
            core_schema.date_schema(strict=False, ge=EARLIEST_DATE, le=LATEST_DATE),
        ]
    ),
    custom_error_type="iso_date",
    custom_error_message=messages.NOT_A_DATE,
)
IsoDate = Annotated[
    date, GetPydanticSchema(lambda _type, _handler: _ISO_DATE), WithJsonSchema({"type": "string", "format": "date"})
]

# JSON writers differ on 10 and 10.0. Put it last: Annotated[int, Field(ge=1), WHOLE].
WHOLE = BeforeValidator(lambda value: int(value) if isinstance(value, float) and value.is_integer() else value)

_RANGE_ERRORS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}


def one_of(words: Iterable[str]) -> GetPydanticSchema:
    """A choice whose words come from a table: Annotated[str, one_of(...)]."""
    schema = core_schema.literal_schema(list(words))
    return GetPydanticSchema(lambda _type, _handler: schema)


class InputModel(BaseModel):
    """Refuses unknown keys, NaN, and text or booleans in the place of numbers. Null is the same as absent."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)

    @classmethod
    def parse(cls, data: object) -> Self:
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            failures = error.errors()
        # Nulls are rare, so they are dropped on a second pass and cost sound input nothing.
        nulls = {each["loc"] for each in failures if each["input"] is None and each["type"] != "extra_forbidden"}
        if nulls:
            try:
                return cls.model_validate(_without(data, nulls))
            except ValidationError as error:
                failures = error.errors()
        problems = (problem for failure in failures for problem in _problems(cls, failure))
        raise InputError(replace(each, component=each.component or _component(data, each.path)) for each in problems)


def _without(data: Any, paths: set[KeyPath]) -> Any:
    parents = {path[:length] for path in paths for length in range(len(path))}

    def pruned(node: Any, here: KeyPath) -> Any:
        if here in parents and isinstance(node, dict):
            return {key: pruned(item, (*here, key)) for key, item in node.items() if (*here, key) not in paths}
        if here in parents and isinstance(node, list):
            return [pruned(item, (*here, index)) for index, item in enumerate(node)]
        return node

    return pruned(data, ())


def _problems(model: type[BaseModel], failure: ErrorDetails) -> Iterator[Problem]:
    path = tuple(part for part in failure["loc"] if part != "[key]")
    context = failure.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        yield from (replace(problem, path=path + problem.path) for problem in context["error"].problems)
    elif failure["type"] in _RANGE_ERRORS:
        limits = limits_of(model, *path)
        yield Problem(path, limits.template, {"low": limits.low, "high": limits.high})
    else:
        parameters = {name: value for name, value in context.items() if isinstance(value, str | int | float)}
        yield Problem(path, messages.BY_PYDANTIC_TYPE.get(failure["type"], messages.INVALID), parameters)


def _component(data: Any, path: KeyPath) -> str | None:
    """The name of the component that `path` leads into."""
    try:
        component = data["components"][path[1]] if path[0] == "components" else data[path[0]]
        name = component["name"] if path[0] in ("component", "components") else None
    except (KeyError, IndexError, TypeError):
        return None
    return name if isinstance(name, str) and name else None
