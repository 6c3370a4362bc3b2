"""Files that are published from memory. They reach the child a megabyte at a time, as it asks for them."""

import base64
import os
from collections.abc import Iterable, Iterator, Mapping, Set
from dataclasses import dataclass
from typing import IO, cast

from ._call import Call
from ._decode import Json
from ._errors import SnapsetError, invalid_input
from ._run import Handlers
from .options import StrPath

_BATCH_BYTES = 1 << 20
#: What a piece costs besides its content, so that a batch of empty files ends too.
_PIECE_BYTES = 256

#: Text, bytes or anything else with a buffer, an open file, or an iterable of such pieces.
Content = str | bytes | bytearray | memoryview | IO[bytes] | IO[str] | Iterable[str | bytes]


@dataclass(frozen=True)
class SourceItem:
    #: Relative, with forward slashes. Its folders are implied.
    path: StrPath
    content: Content
    executable: bool = False


#: A path or a URL; or files from memory, as a dict from path to content, or an iterable of such pairs.
Source = StrPath | Mapping[str, Content] | Iterable[SourceItem | tuple[StrPath, Content]]


def open_source(source: Source) -> tuple[object, Handlers]:
    """Returns the command's argument, and the handler that gives the child the files."""
    if isinstance(source, str | bytes | os.PathLike) or not isinstance(source, Iterable):
        return source, {}
    pieces = _pieces_of(source.items() if isinstance(source, Mapping) else source)

    def send_batch(call: Call, message: Json) -> None:
        batch, size = [], 0
        while size < _BATCH_BYTES and (piece := next(pieces, None)):
            batch.append(piece)
            size += len(cast(str, piece["base64"])) + _PIECE_BYTES
        call.send(type="done", id=message["id"], value=batch)

    return "-", {"source": send_batch}


def _pieces_of(items: Iterable[object]) -> Iterator[dict[str, object]]:
    for given in items:
        item = SourceItem(*given) if isinstance(given, tuple | list) and len(given) == 2 else given
        if not isinstance(item, SourceItem) or not isinstance(item.path, str | os.PathLike):
            raise invalid_input("An item of the source is not a file", "Give (path, content), or a SourceItem.")
        path = os.fsdecode(item.path)
        yield {"path": path, "executable": bool(item.executable), "base64": "", "isLast": False}
        for part in _parts_of(path, item.content):
            for start in range(0, len(part), _BATCH_BYTES):
                yield {"base64": base64.b64encode(part[start : start + _BATCH_BYTES]).decode(), "isLast": False}
        yield {"base64": "", "isLast": True}


def _parts_of(path: str, content: object) -> Iterator[memoryview]:
    if (whole := _bytes_of(path, content)) is not None:
        yield whole
        return
    parts = _read_all(cast(IO[bytes], content)) if hasattr(content, "read") else content
    # A dict would give only its keys, and a set has no order.
    for part in parts if isinstance(parts, Iterable) and not isinstance(parts, Mapping | Set) else [parts]:
        if (view := _bytes_of(path, part)) is None:
            raise _bad_content(path, f"it has a value of the type {type(part).__name__}")
        yield view


def _read_all(file: IO[bytes]) -> Iterator[bytes]:
    while part := file.read(_BATCH_BYTES):
        yield part


def _bytes_of(path: str, content: object) -> memoryview | None:
    try:
        view = memoryview(content.encode() if isinstance(content, str) else cast(bytes, content))
    except TypeError:
        return None
    except ValueError as error:
        raise _bad_content(path, str(error)) from error
    # The names of a record's fields stand between colons.
    if "O" in "".join(view.format.split(":")[::2]):
        raise _bad_content(path, "it is an array of Python objects, whose bytes are only addresses")
    return view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())


def _bad_content(path: str, why: str) -> SnapsetError:
    hint = "Give text, bytes, an open file, or an iterable of text or bytes."
    return invalid_input(f"The content of {path!r} cannot be published: {why}", hint)
