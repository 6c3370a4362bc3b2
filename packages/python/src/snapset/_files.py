"""Reads parts of a version's files from the store, verified, with no local folder."""

import errno
import io
import json
import operator
import os
import threading
import weakref
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal, Self, Unpack

from ._call import Call
from ._child import Frame
from ._decode import decode
from ._errors import SnapsetError, invalid_input
from ._flags import Invocation, invocation
from .options import OpenOptions, StrPath
from .results import Entry

#: A read that goes on where the last one ended fetches twice as far ahead as that did, between these bounds.
_MIN_READ_BYTES = 64 << 10
_MAX_READ_AHEAD_BYTES = 8 << 20
#: The child holds a whole request in memory.
_MAX_REQUEST_BYTES = 16 << 20


class OpenedVersion:
    """One version in the store, safe from any thread. It stays that version, also after a fork or the child's death."""

    def __init__(self, url: StrPath, options: Mapping[str, object], version_id: str | None = None) -> None:
        """`version_id` is for a copy of an open version: it is the id that the options led to then."""
        self._invocation = invocation("open", [url], options, OpenOptions)
        self._may_be_tag = options.get("version") not in (None, version_id)
        self._lock = threading.Lock()
        self._process_id = os.getpid()
        self._is_closed = False
        self.version = self._open(self._invocation) if version_id is None else self._reopen(version_id)

    def entries(self) -> list[Entry]:
        return decode(list[Entry], self._ask(about="entries").header["value"])

    def exists(self, path: str) -> bool:
        return bool(self._ask(about="exists", path=path).header["value"])

    def size_of(self, path: str) -> int:
        return int(self._ask(about="size", path=path).header["value"])

    def read(self, path: str, offset: int, length: int) -> bytes:
        end = offset + length
        return b"".join(
            self._ask(about="content", path=path, offset=start, length=min(_MAX_REQUEST_BYTES, end - start)).payload
            for start in range(offset, end, _MAX_REQUEST_BYTES)
        )

    def close(self) -> None:
        self._is_closed = True
        self._stop()

    def _open(self, command: Invocation, expected_id: str | None = None) -> str:
        """Returns the id of the version, and keeps it open unless another was expected."""
        call = Call(command)
        stop = weakref.finalize(self, call.stop)
        for frame in call.frames():
            if "version" in (opened := json.loads(frame.payload)):
                if expected_id in (None, opened["version"]):
                    self._call, self._stop = call, stop
                else:
                    stop()
                return str(opened["version"])
        raise call.failure()

    def _reopen(self, version_id: str) -> str:
        # A tag's name comes first. The id would lead to a copy that may be collected, and once that has happened, it
        # leads to the tag only for a reader who can list the store.
        if self._may_be_tag:
            with suppress(SnapsetError):
                if self._open(self._invocation, version_id) == version_id:
                    return version_id
        # The last of a flag's values counts.
        *flags, separator, argument = self._invocation.words
        return self._open(replace(self._invocation, words=[*flags, f"--version={version_id}", separator, argument]))

    def _ask(self, **question: object) -> Frame:
        for _ in range(3):
            if self._process_id != os.getpid():
                self._lock, self._process_id = threading.Lock(), os.getpid()
            with self._lock:
                if self._is_closed:
                    raise ValueError("I/O operation on a closed version")
                if not self._call.is_running:
                    self._reopen(self.version)
                call = self._call
            if answer := call.ask(**question):
                return answer
        raise SnapsetError("internal", "The snapset command keeps ending", "See what it wrote to stderr.")


@dataclass(frozen=True)
class _Block:
    """What a file fetched last."""

    start: int = 0
    content: bytes = b""
    read_ahead: int = _MIN_READ_BYTES


class File(io.BufferedIOBase):
    """A seekable file of one version. Every byte is verified before it is returned."""

    mode = "rb"

    def __init__(self, opened: OpenedVersion, path: str, *, closes_version: bool) -> None:
        self._opened = opened
        self._closes_version = closes_version
        self.name = path
        #: The id of the version.
        self.version = opened.version
        self.size = opened.size_of(path)
        self._lock = threading.RLock()
        self._position = 0
        self._block = _Block()

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        with self._lock:
            self._assert_open()
            start = {os.SEEK_SET: 0, os.SEEK_CUR: self._position, os.SEEK_END: self.size}.get(whence)
            if start is None:
                raise ValueError(f"invalid whence ({whence})")
            if start + offset < 0:
                raise OSError(errno.EINVAL, "The position is before the start of the file")
            self._position = start + operator.index(offset)
            return self._position

    def read(self, size: int | None = -1, /) -> bytes:
        with self._lock:
            start = self._start_of_read()
            length = self._length_at(start, size)
            self._position = start + length
        try:
            return self._content_at(start, length)
        except BaseException:
            self._position = start
            raise

    def read1(self, size: int = -1, /) -> bytes:
        return self.read(_MIN_READ_BYTES if size < 0 else size)

    def peek(self, size: int = 0, /) -> bytes:
        """With this, `readline` need not read byte by byte."""
        start = self._position
        return self._content_at(start, self._length_at(start, max(size, 1024)))

    def close(self) -> None:
        if not self.closed and self._closes_version:
            self._opened.close()
        self._block = _Block()
        super().close()

    def __enter__(self) -> Self:
        self._assert_open()
        return self

    def _start_of_read(self) -> int:
        return self._position

    def _length_at(self, start: int, size: int | None) -> int:
        self._assert_open()
        left = max(self.size - start, 0)
        return left if size is None or size < 0 else min(operator.index(size), left)

    def _content_at(self, start: int, length: int) -> bytes:
        """It takes no lock, so that several threads can fetch at once."""
        block = self._block
        known = block.content[start - block.start : start - block.start + length] if start >= block.start else b""
        if len(known) == length:
            return known
        position, missing = start + len(known), length - len(known)
        goes_on = bool(block.content) and position == block.start + len(block.content)
        read_ahead = min(2 * block.read_ahead, _MAX_READ_AHEAD_BYTES) if goes_on else _MIN_READ_BYTES
        fetched = self._opened.read(self.name, position, min(max(missing, read_ahead), self.size - position))
        # What was known stays too, since a `peek` is followed by a read of the same bytes.
        kept = known + fetched if len(fetched) <= _MAX_READ_AHEAD_BYTES else fetched[-_MIN_READ_BYTES:]
        self._block = _Block(position + len(fetched) - len(kept), kept, read_ahead)
        return known + fetched[:missing]

    def _assert_open(self) -> None:
        if self.closed:
            raise ValueError("I/O operation on closed file")


def open(url: StrPath, path: StrPath, mode: Literal["rb"] = "rb", **options: Unpack[OpenOptions]) -> File:  # noqa: A001
    """Opens one file of a version, to read and seek in. It fetches only what is read, and needs no local folder."""
    if mode != "rb":
        raise invalid_input(f"Invalid mode: {mode!r}", 'Give "rb". For text, wrap the file in io.TextIOWrapper.')
    opened = OpenedVersion(url, options)
    try:
        return File(opened, os.fspath(path), closes_version=True)
    except BaseException:
        opened.close()
        raise
