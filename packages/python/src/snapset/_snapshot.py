import os
from dataclasses import dataclass, field
from pathlib import Path

from ._errors import invalid_input
from .options import StrPath


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """One whole, verified version on local disk."""

    version: str
    #: Its own folder, which unlike `current` never changes. The files are read-only.
    dir: Path
    message: str | None = None
    labels: dict[str, str] = field(default_factory=dict)

    def path(self, *parts: StrPath) -> Path:
        """The absolute path of a file in it."""
        path = Path(os.path.normpath(self.dir.joinpath(*parts)))
        if not path.is_relative_to(self.dir):
            raise invalid_input(f"{str(Path(*parts))!r} is outside the version", "Give a path relative to its root.")
        return path
