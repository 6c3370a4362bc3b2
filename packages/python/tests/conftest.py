"""`npm run test:python` runs these against the installed wheel, with the test servers in the environment."""

import dataclasses

import pytest

from snapset import _decode, results


@pytest.fixture(autouse=True)
def _no_field_is_dropped(monkeypatch):
    """A test fails if the command's JSON has a field that the class for it lacks."""
    decode, dropped = _decode._decode, set()

    def checked(kind, value):
        if dataclasses.is_dataclass(kind) and kind.__module__ == results.__name__:
            dropped.update(f"{kind.__name__}.{key}" for key in value if key not in _decode.fields_of(kind))
        return decode(kind, value)

    monkeypatch.setattr(_decode, "_decode", checked)
    yield
    assert dropped <= {"Event.load"}


@pytest.fixture
def url(tmp_path):
    return tmp_path / "store"
