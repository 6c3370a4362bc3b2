"""Runs a publish whose validators may be Python functions."""

import os
from collections.abc import Iterable, Mapping
from functools import partial

from ._call import Call
from ._callbacks import answer_to, check_callback, describe, require_pass
from ._decode import Json, decode
from ._errors import SnapsetError, invalid_input
from ._flags import Invocation
from ._run import Handlers, run
from .results import PublishResult, ValidationContext


class Validators:
    """Takes the functions out of `validate`. The commands stay in `options`, and run first."""

    def __init__(self, options: Mapping[str, object]) -> None:
        given = options.get("validate")
        is_list = isinstance(given, Iterable) and not isinstance(given, str | bytes) and not callable(given)
        validators = list(given) if is_list and isinstance(given, Iterable) else [given]
        self._functions = [each for each in validators if callable(each)]
        for function in self._functions:
            check_callback("validate", function)
        commands = [each for each in validators if not callable(each)]
        self.options = options if given is None else {**options, "validate": commands}
        self._failure: Exception | None = None

    def run(self, invocation: Invocation, handlers: Handlers) -> PublishResult:
        try:
            return run(
                PublishResult, invocation, {**handlers, "validate": self._judge} if self._functions else handlers
            )
        except SnapsetError as error:
            if self._failure is None:
                raise
            raise error from self._failure

    def _judge(self, call: Call, message: Json) -> None:
        fields = message["value"]
        for view in ("candidate", "current"):
            if view in fields:
                fields[view]["readFile"] = partial(_read_file, call, view)
        context = decode(ValidationContext, fields)
        try:
            for function in self._functions:
                require_pass(function(context))
        except Exception as error:
            self._failure = error
        call.send(**answer_to(message["id"], None if self._failure is None else describe(self._failure)))


def _read_file(call: Call, view: str, path: str) -> bytes:
    if answer := call.ask(about="content", view=view, path=os.fspath(path)):
        return answer.payload
    raise invalid_input("The publish has ended", "Read the file before the validator returns.")
