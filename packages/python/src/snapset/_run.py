"""Runs one command to its end."""

import base64
import json
import logging
import os
import subprocess
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from io import BufferedReader
from typing import IO, Self, cast

from ._decode import Json, Result, decode
from ._errors import SnapsetError
from ._flags import Invocation
from ._process import TETHERED_COMMAND, spawn

logger = logging.getLogger("snapset")

_WARNING = "snapset: warning: "
_CONTENT = b'"content":"'
_READ_BYTES = 1 << 20


def run(kind: type[Result], call: Invocation) -> Result:
    with _with_files(call) as complete, Running(complete) as running:
        return decode(kind, running.outcome(running.output.read()))


@contextmanager
def _with_files(call: Invocation) -> Iterator[Invocation]:
    """Writes the files that the call needs, and gives the call with their flags."""
    with ExitStack() as files:
        flags = []
        try:
            for name, text in call.files.items():
                file = files.enter_context(tempfile.NamedTemporaryFile(prefix="snapset-"))
                file.write(os.fsencode(text))
                file.flush()
                flags.append(f"--{name}={file.name}")
        except OSError as error:
            hint = "Set TMPDIR to a folder that can be written."
            raise SnapsetError("disk", f"A temporary file could not be written: {error}", hint) from error
        end = call.words.index("--")
        yield replace(call, words=[*call.words[:end], *flags, *call.words[end:]])


def stream(call: Invocation) -> Iterator[bytes]:
    """Decodes the content in `cat`'s one JSON value as it comes."""
    with Running(call) as running:
        head = b""
        while _CONTENT not in head and (more := running.output.read1()):
            head += more
        head, found, text = head.partition(_CONTENT)
        while found and b'"' not in text and (more := running.output.read1(_READ_BYTES)):
            whole = len(text) - len(text) % 4
            if whole:
                yield base64.b64decode(text[:whole])
            text = text[whole:] + more
        text, quote, tail = text.partition(b'"')
        running.outcome(head + found + quote + tail + running.output.read())
        yield base64.b64decode(text)


class Running:
    def __init__(self, call: Invocation) -> None:
        self._process = spawn(TETHERED_COMMAND, call, stderr=subprocess.PIPE)
        self._owner = os.getpid()
        self.output = cast(BufferedReader, self._process.stdout)
        self._last_lines: deque[str] = deque(maxlen=20)
        self._logging = threading.Thread(target=self._log, name="snapset log", daemon=True)
        self._logging.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if os.getpid() != self._owner:
            return  # A forked process is dropping its copy.
        # After an interrupt it stops as it would at a terminal: a commit that has been sent is seen through.
        self._process.terminate()
        while self.output.read1(_READ_BYTES):
            pass
        self.output.close()
        self._process.wait()
        # A line that `send` could not deliver is still in the buffer.
        with suppress(BrokenPipeError):
            cast(IO[bytes], self._process.stdin).close()

    def send(self, message: dict[str, object]) -> None:
        """To a command that has ended, nothing is sent."""
        pipe = cast(IO[bytes], self._process.stdin)
        with suppress(OSError, ValueError):
            pipe.write(json.dumps(message).encode() + b"\n")
            pipe.flush()

    def read_result(self, on_message: Callable[[Json], None]) -> bytes:
        """For a command that sends messages of the control protocol. Returns the line that is not one of them."""
        result = b""
        for line in self.output:
            try:
                message = json.loads(line)
            except ValueError:
                logger.debug("Ignored a line from the snapset command: %r", line)
                continue
            if isinstance(message, dict) and "type" in message:
                on_message(message)
            else:
                result = line
        return result

    def outcome(self, output: bytes) -> Json:
        code = self._process.wait()
        # Not for ever: something that a user's command left running may still have the pipe.
        self._logging.join(timeout=1)
        try:
            value = json.loads(output)
        except ValueError:
            ending = f"was killed by signal {-code}" if code < 0 else f"exited with {code}"
            hint = "If it was changing a channel, look at `snapset log`. Running it again is safe."
            error = SnapsetError("internal", f"The snapset command {ending}, and gave no result", hint)
        else:
            if not isinstance(value, dict) or "error" not in value:
                return value
            error = SnapsetError._from_json(value["error"])
        # Such as what a `validate` command printed.
        for line in self._last_lines:
            error.add_note(line)
        raise error

    def _log(self) -> None:
        with cast(IO[bytes], self._process.stderr) as lines:
            for raw in lines:
                line = raw.decode(errors="replace").rstrip("\n")
                logger.log(
                    logging.WARNING if line.startswith(_WARNING) else logging.INFO, "%s", line.removeprefix(_WARNING)
                )
                if not line.startswith("snapset: "):
                    self._last_lines.append(line)
