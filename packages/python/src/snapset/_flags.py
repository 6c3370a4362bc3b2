"""From keyword arguments to the command's flags. The command checks the values."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cache
from numbers import Real
from typing import TypeGuard, get_type_hints

from ._errors import invalid_input
from ._process import ProcessSettings, process_settings

#: Gives a value for each time that the flag is written; None where it stands alone.
Encoder = Callable[[object], list[str | None]]


def text(value: object) -> list[str | None]:
    if isinstance(value, bool) or not isinstance(value, str | Real | os.PathLike):
        raise TypeError(f"give text, a number or a path, and not {type(value).__name__}")
    return [os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)]


def switch(value: object) -> list[str | None]:
    if not isinstance(value, bool):
        raise TypeError("give True or False")
    return [None] if value else []


def switch_off(value: object) -> list[str | None]:
    return [] if switch(value) else [None]


def switch_or_text(value: object) -> list[str | None]:
    return switch(value) if isinstance(value, bool) else text(value)


def several(value: object) -> list[str | None]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return text(value)
    return [word for each in value for word in text(each)]


def at_least_one(value: object) -> list[str | None]:
    if words := several(value):
        return words
    raise ValueError("give at least one, or leave it out")


def waves(value: object) -> list[str | None]:
    each_wave = [value] if isinstance(value, str | bytes) or not isinstance(value, Iterable) else value
    return [",".join(str(count_or_share(wave)[0]) for wave in each_wave)]


def duration(value: object) -> list[str | None]:
    seconds = value.total_seconds() if isinstance(value, timedelta) else value
    return [f"{round(seconds * 1000)}ms"] if _is_number(seconds) else text(value)


def share(value: object) -> list[str | None]:
    return [f"{value * 100:f}".rstrip("0").rstrip(".") + "%"] if _is_number(value) else text(value)


def count_or_share(value: object) -> list[str | None]:
    return share(value) if isinstance(value, float) else text(value)


def moment(value: object) -> list[str | None]:
    return [value.isoformat()] if isinstance(value, datetime) else text(value)


def pairs(separator: str) -> Encoder:
    def encode(value: object) -> list[str | None]:
        if not isinstance(value, Mapping):
            raise TypeError("give a dict")
        if any(separator in str(name) for name in value):
            raise ValueError(f'a name cannot hold "{separator}"')
        return [f"{name}{separator}{text(each)[0]}" for name, each in value.items()]

    return encode


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and not isinstance(value, bool)


@dataclass(frozen=True)
class Flag:
    """How an option is written. It goes in the option's `Annotated` type."""

    encode: Encoder = text
    #: Default: the option's own name, with dashes.
    name: str | None = None
    #: It goes in the environment, where a `snapset` that one of the user's commands runs can find it.
    is_secret: bool = False
    #: Its values go in a file, one a line, since there may be too many for a command line.
    is_file: bool = False


@dataclass
class Invocation:
    """With all that gives its words their meaning, since a consumer runs it again when its child dies."""

    words: list[str]
    process: ProcessSettings
    environment: dict[str, str] = field(repr=False)
    #: By the name of a flag: the text of the file that it is to be given.
    files: dict[str, str] = field(default_factory=dict, repr=False)
    #: What the command notes on stderr is logged as a warning, and not as information.
    notes_are_warnings: bool = False


@cache
def flags_of(accepted: type) -> dict[str, tuple[str, Flag]]:
    """For each option of a TypedDict: the name of its flag, and how that is written."""
    flags = {}
    for option, hint in get_type_hints(accepted, include_extras=True).items():
        flag = getattr(hint, "__metadata__", [Flag()])[-1]
        flags[option] = (flag.name or option.replace("_", "-"), flag)
    return flags


def invocation(
    command: str, arguments: Iterable[object], options: Mapping[str, object], accepted: type, **required: object
) -> Invocation:
    """Text stays text: a value is joined to its flag, and the arguments follow `--`. An option of None is left out."""
    environment = dict(os.environ)
    call = Invocation([*command.split(), "--json"], process_settings(environment), environment)
    call.words += [f"--{name}={_encoded(name, text, value)[0]}" for name, value in required.items()]
    inherited = dict(call.environment)
    for option, value in options.items():
        if option not in flags_of(accepted):
            raise TypeError(f"snapset {command} got an unexpected keyword argument {option!r}")
        if value is None:
            continue
        name, flag = flags_of(accepted)[option]
        values = _encoded(option, flag.encode, value)
        variable = f"SNAPSET_{name.upper().replace('-', '_')}"
        # Or False, which has no flag, would lose to the environment.
        call.environment.pop(variable, None)
        if flag.is_secret and values and all(values):
            call.environment[variable] = "\n".join(map(str, values))
        elif flag.is_file:
            call.files[name] = "\n".join(map(str, values))
        else:
            call.words += [f"--{name}" if each is None else f"--{name}={each}" for each in values]
    # With these, a snapset that a shell command runs on another dataset gets the environment as it was.
    changed = {name for name, _ in inherited.items() ^ call.environment.items()}
    if changed:
        call.environment["SNAPSET_CALLER_CHANGES"] = json.dumps({name: inherited.get(name) for name in changed})
    call.words += ["--", *(str(_encoded("argument", text, argument)[0]) for argument in arguments)]
    return call


def _encoded(option: str, encode: Encoder, value: object) -> list[str | None]:
    try:
        values = encode(value)
        if any(b"\0" in os.fsencode(each) for each in values if each):
            raise ValueError("it holds a NUL character")
    except (TypeError, ValueError, OverflowError) as error:
        raise invalid_input(f"Invalid {option}: {error}", "Correct it and try again.") from None
    return values
