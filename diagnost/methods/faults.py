"""Validation faults in a user's words: the path, the value, and what is allowed."""

import json
import typing
from collections.abc import Iterator, Sequence

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from diagnost.document.phrases import shortened
from diagnost.text import did_you_mean

Location = Sequence[int | str]

_EXPECTED = {
    "tuple_type": "a list",
    "dict_type": "an object",
    "model_type": "an object",
    "model_attributes_type": "an object",
    "string_type": "text",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "float_type": "a number",
    "float_parsing": "a number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_pattern_mismatch": "made of letters, digits, '-', '_' and '.' only",
}


def describe_faults(
    error: ValidationError, model: type[BaseModel], under: Location = ()
) -> list[str]:
    """One line for each fault, with paths that start at `under`."""
    return [_describe(fault, model, under) for fault in error.errors(include_url=False)]


def json_path(location: Location) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{step}" for step in location)
    return "".join(steps).removeprefix(".")


def shown(value: object) -> str:
    return shortened(json.dumps(value, ensure_ascii=False, default=str))


def _describe(fault: ErrorDetails, model: type[BaseModel], under: Location) -> str:
    path = json_path([*under, *fault["loc"]])
    if fault["type"] == "missing":
        return f"{path} is missing."
    if fault["type"] == "extra_forbidden":
        keys = _keys_at(model, fault["loc"][:-1])
        hint = did_you_mean(str(fault["loc"][-1]), keys)
        return f"{path} is not a known key. {hint}Allowed: {', '.join(keys)}."
    if fault["type"] == "value_error":
        problem = fault["msg"].removeprefix("Value error, ").rstrip(".")
        return f"{path}: {problem}." if path else f"{problem}."
    if fault["type"] in _EXPECTED:
        allowed = f"it should be {_EXPECTED[fault['type']]}"
    else:
        allowed = "it " + fault["msg"].split(" ", 1)[-1].replace(" after validation", "")
    return f"{path or 'the value'} is {shown(fault['input'])}, but {allowed}."


def _keys_at(model: type[BaseModel], location: Location) -> list[str]:
    models = [model]
    for step in location:
        fields = [m.model_fields[step] for m in models if step in m.model_fields]
        # A list index, a dictionary key or a union's tag leads to no other model.
        if inner := [m for field in fields for m in _models_in(field.annotation)]:
            models = inner
    keys = (field.alias or name for m in models for name, field in m.model_fields.items())
    return list(dict.fromkeys(keys))


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models_in(argument)
