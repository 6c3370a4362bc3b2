"""One version as a read-only file system, so that pyarrow, pandas and DuckDB can query it in place.

It needs the extra: `pip install 'snapset[fsspec]'`, with the wheel's path in place of the name.
"""

import errno
import os
import posixpath
import threading
from contextlib import suppress
from datetime import UTC, datetime
from functools import cached_property
from typing import NoReturn, Unpack

from fsspec import AbstractFileSystem  # type: ignore[import-untyped]

from ._errors import SnapsetError
from ._files import File, OpenedVersion
from .options import OpenOptions, StrPath

Info = dict[str, object]

#: fsspec gives these to every file system.
_OWN_OPTIONS = ("use_listings_cache", "listings_expiry_time", "max_paths", "asynchronous", "loop")


class _SharedFile(File):
    """DuckDB's threads seek and read in one file with no lock. So a read starts where its own thread last sought."""

    def __init__(self, opened: OpenedVersion, path: str) -> None:
        self._positions_by_thread: dict[int, int] = {}
        super().__init__(opened, path, closes_version=False)

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        position = self._positions_by_thread[threading.get_ident()] = super().seek(offset, whence)
        return position

    def _start_of_read(self) -> int:
        own = self._positions_by_thread.pop(threading.get_ident(), None)
        if own is not None:
            return own
        # A read with no seek of its own shows that the threads take turns, and share one position.
        self._positions_by_thread.clear()
        return super()._start_of_read()


class SnapsetFileSystem(AbstractFileSystem):  # type: ignore[misc]  # fsspec has no types.
    """It keeps the version that it opened, wherever the channel moves. Paths are like `snapset://tables/a.parquet`."""

    protocol = "snapset"
    #: A new one has to look at the channel again.
    cachable = False

    def __init__(self, dataset: StrPath, *, _version_id: str | None = None, **options: Unpack[OpenOptions]) -> None:
        own = {name: each for name, each in options.items() if name not in _OWN_OPTIONS}
        self._opened = OpenedVersion(dataset, own, _version_id)
        self._opened_at = datetime.now(UTC)
        #: The id of the version.
        self.version = self._opened.version
        url = os.fspath(dataset)
        self._options = {**own, "dataset": url if "://" in url else os.path.abspath(os.path.expanduser(url))}
        # A copy needs the name that was given as well as the id, since that name may be a tag.
        self._options["version" if own.get("version") is None else "_version_id"] = self.version
        super().__init__()

    # fsspec copies and compares file systems by these three. It would fill them in from the arguments alone, which name
    # another version once the channel has moved.
    storage_args = property(lambda _: (), lambda *_: None)
    storage_options = property(lambda self: dict(self._options), lambda *_: None)
    _fs_token = property(lambda self: self.version)

    @classmethod
    def _strip_protocol(cls, path: StrPath | list[StrPath]) -> str | list[str]:
        if isinstance(path, list):
            return [_relative(each) for each in path]
        return _relative(path)

    def info(self, path: StrPath, **_: object) -> Info:
        name = _relative(path)
        if name in self._infos:
            return dict(self._infos[name])
        # A path may lead through a link to a folder.
        return {"name": name, "type": "file", "size": self._open(name).size, "version": self.version}

    def ls(self, path: StrPath, detail: bool = True, **_: object) -> list[Info] | list[str]:
        found = self.info(path)
        names = self._children.get(_relative(path), []) if found["type"] == "directory" else [_relative(path)]
        return [self.info(name) for name in names] if detail else list(names)

    def cat_file(self, path: StrPath, start: int | None = None, end: int | None = None, **_: object) -> bytes:
        with self._open(path) as file:
            wanted = range(file.size)[start:end]
            file.seek(wanted.start)
            return file.read(len(wanted))

    def modified(self, path: StrPath) -> datetime:
        """A version's files have no times. This one is later for a later version, so that no cache mixes them."""
        self.info(path)
        return self._opened_at

    def _open(self, path: StrPath, mode: str = "rb", **_: object) -> File:
        if mode != "rb":
            self._refuse_to_write()
        try:
            return _SharedFile(self._opened, _relative(path))
        except SnapsetError as error:
            # A version that has been collected is `not_found` too, and must not pass for one that lacks the file.
            is_absent = error.code == "not_found" and not self._opened.exists(_relative(path))
            if is_absent or error.code == "invalid_input":
                number = errno.ENOENT if is_absent else errno.EISDIR
                raise OSError(number, error.message, _relative(path)) from error
            raise

    def _refuse_to_write(self, *_: object, **__: object) -> NoReturn:
        raise OSError(errno.EROFS, "A version cannot be changed. Publish a new one")

    mkdir = makedirs = rmdir = rm_file = cp_file = _refuse_to_write

    @cached_property
    def _infos(self) -> dict[str, Info]:
        infos: dict[str, Info] = {"": {"name": "", "type": "directory", "size": 0}}
        for entry in self._opened.entries():
            info: Info = {"name": entry.path, "type": entry.kind, "size": entry.size or 0, "sha256": entry.sha256}
            if entry.kind == "symlink":
                info |= {"type": "other", "islink": True, "destination": entry.target}
                # A link to a file is that file.
                with suppress(FileNotFoundError, IsADirectoryError):
                    info |= {"type": "file", "size": self._open(entry.path).size, "version": self.version}
            infos[entry.path] = info
        return infos

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        children: dict[str, list[str]] = {}
        for name in filter(None, self._infos):
            children.setdefault(posixpath.dirname(name), []).append(name)
        return children


def _relative(path: StrPath) -> str:
    return posixpath.normpath("/" + os.fspath(path).removeprefix("snapset://")).strip("/")
