"""From the command's JSON to the classes in `results`."""

import re
from dataclasses import is_dataclass
from datetime import datetime, timedelta
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

Result = TypeVar("Result")

#: It comes from the command in this same wheel, and has the shape that its reader expects.
Json = Any


def decode(kind: type[Result], value: Json) -> Result:
    return cast(Result, _decode(kind, value))


@cache
def fields_of(kind: type) -> dict[str, tuple[str, object]]:
    """By its name in JSON: each field's own name, and its type."""
    fields = {}
    for name, hint in get_type_hints(kind).items():
        key = re.sub(r"_(.?)", lambda match: match[1].upper(), name)
        fields[f"{key}Ms" if hint is timedelta else key] = (name, hint)
    return fields


def _decode(kind: object, value: Json) -> object:
    origin = get_origin(kind)
    if origin in (Union, UnionType):
        return None if value is None else _decode(get_args(kind)[0], value)
    if origin is list:
        return [_decode(get_args(kind)[0], each) for each in value]
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(
            **{name: _decode(hint, value[key]) for key, (name, hint) in fields_of(kind).items() if key in value}
        )
    if kind is datetime:
        return datetime.fromisoformat(value)
    if kind is timedelta:
        return timedelta(milliseconds=value)
    return Path(value) if kind is Path else value
