"""Runs one command to its end, on the calling thread, which also runs the caller's functions."""

import json
import os
import tempfile
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from typing import TypeVar

from ._call import Call
from ._callbacks import check_callback
from ._decode import Json, Result, decode
from ._errors import SnapsetError
from ._flags import Invocation

Update = TypeVar("Update")

#: By the type of a message from the child. Whatever one raises stops the command, and reaches the caller.
Handlers = Mapping[str, Callable[[Call, Json], None]]

#: The child sends messages of these types only if it is told that they are handled.
_CALLBACKS = ("progress", "update", "validate", "source")


def run(kind: type[Result], invocation: Invocation, handlers: Handlers | None = None) -> Result:
    handlers = handlers or {}
    result = None
    with _with_files(invocation) as complete:
        call = Call(complete, [name for name in _CALLBACKS if name in handlers])
        try:
            for frame in call.frames():
                message = json.loads(frame.payload) if frame.header["type"] == "output" else frame.header
                if not isinstance(message, dict) or "type" not in message:
                    result = message
                elif handle := handlers.get(message["type"]):
                    handle(call, message)
        finally:
            call.stop()
            for _ in call.frames():
                pass
    if result is None or "error" in call.exit:
        raise call.failure()
    return decode(kind, result)


def listening(name: str, kind: type[Update], listener: Callable[[Update], object] | None) -> Handlers:
    """The handler for `on_progress` or `on_update`, if that was given."""
    if listener is None:
        return {}
    check_callback(f"on_{name}", listener)

    def handle(_call: Call, message: Json) -> None:
        listener(decode(kind, message["value"]))

    return {name: handle}


def stream(invocation: Invocation) -> Iterator[bytes]:
    """The command's output, as it comes."""
    call = Call(invocation)
    try:
        for frame in call.frames():
            yield frame.payload
    finally:
        # It does not wait, since the garbage collector may close a generator on the thread that reads the answer.
        call.stop()
    if call.exit is None or call.exit["code"] != 0:
        raise call.failure()


def follow(kind: type[Result], invocation: Invocation) -> Generator[Result, None, None]:
    """Each value that a command prints, for a command that goes on until it is stopped."""
    call = Call(invocation)
    try:
        for frame in call.frames():
            value = json.loads(frame.payload)
            # An error comes again in the last frame.
            if "error" not in value:
                yield decode(kind, value)
    finally:
        # As in `stream`, it must not wait.
        call.stop()
    raise call.failure()


@contextmanager
def _with_files(invocation: Invocation) -> Iterator[Invocation]:
    """Writes the files that the call needs, and gives the call with their flags."""
    with ExitStack() as files:
        flags = []
        try:
            for name, text in invocation.files.items():
                file = files.enter_context(tempfile.NamedTemporaryFile(prefix="snapset-"))
                file.write(os.fsencode(text))
                file.flush()
                flags.append(f"--{name}={file.name}")
        except OSError as error:
            hint = "Set TMPDIR to a folder that can be written."
            raise SnapsetError("disk", f"A temporary file could not be written: {error}", hint) from error
        end = invocation.words.index("--")
        yield replace(invocation, words=[*invocation.words[:end], *flags, *invocation.words[end:]])
