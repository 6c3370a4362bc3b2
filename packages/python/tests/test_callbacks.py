"""Files from memory, validators, progress and updates."""

import array
import io
import os
import sqlite3

import numpy
import pytest
from support import read_tree, release, write_tree

import snapset
from snapset import SnapsetError, SourceItem


def test_files_from_memory_make_the_version_that_a_folder_would(url, tmp_path):
    big = os.urandom(3_000_001)
    rows = sqlite3.connect(":memory:").execute("select 'x' union select 'y'")
    files = {"é": "é", "empty": b"", "d/big": io.BytesIO(big), "rows": (row for (row,) in rows)}
    files |= {"numbers": array.array("H", [1, 2]), "left out": big, "text": io.StringIO("t")}
    expected = {"é": "é".encode(), "empty": b"", "d/big": big, "rows": b"xy", "numbers": b"\1\0\2\0", "text": b"t"}
    published = snapset.publish(files, url, exclude="left out")
    assert read_tree(snapset.pull(url, tmp_path / "worker").path) == expected
    assert snapset.publish(write_tree(tmp_path / "out", expected), url).version == published.version

    draft = snapset.begin_draft(url).draft
    part = snapset.add_part([("a", "1"), SourceItem("run", "2", executable=True)], url, draft=draft, part=0)
    snapset.commit_draft(url, draft=draft, receipts=[part.receipt])
    assert [(entry.path, entry.executable) for entry in snapset.ls(url).entries] == [("a", False), ("run", True)]


@pytest.mark.parametrize(
    "source",
    [
        {"a": 1},
        {"a": None},
        {"a": {"k": 1}},
        {"a": [1]},
        {"a": {"x", "y"}},
        {"a": "\ud800"},
        {"a": numpy.array(["a", None])},
        {"../a": "1"},
        ["a"],
        {},
        7.5j,
    ],
)
def test_a_bad_source_is_refused(url, source):
    with pytest.raises(SnapsetError) as raised:
        snapset.publish(source, url)
    assert (raised.value.code, (url / "manifest.json").exists()) == ("invalid_input", False)


def test_a_source_that_fails_publishes_nothing(url):
    def files():
        yield "a", os.urandom(2 << 20)
        raise ConnectionError("the database has gone")

    with pytest.raises(ConnectionError):
        snapset.publish(files(), url)
    assert not (url / "manifest.json").exists()


def test_a_validator_reads_both_versions_and_can_refuse(url):
    def grows(context):
        seen.append((context.channel, [each.path for each in context.diff.changed], context.candidate.files))
        return context.current is None or context.candidate.read_file("a") > context.current.read_file("a")

    def raises(context):
        context.candidate.read_file("absent")

    seen = []
    release(url, {"a": "1"}, validate=grows)
    good = release(url, {"a": "3"}, validate=["true", grows]).version
    assert seen == [("latest", [], 1), ("latest", ["a"], 1)]
    for validate, cause in [(grows, RuntimeError), (raises, SnapsetError), ([lambda _: True, "exit 1"], type(None))]:
        with pytest.raises(SnapsetError) as raised:
            release(url, {"a": "2"}, validate=validate)
        assert (raised.value.code, type(raised.value.__cause__)) == ("rejected", cause)
    assert snapset.ls(url).version == good


def test_progress_reaches_the_end_of_each_phase_and_can_stop_a_call(url, tmp_path):
    def refuse(_):
        raise InterruptedError

    seen, size = [], 2 << 20
    release(url, {"a": os.urandom(size)}, on_progress=seen.append)
    snapset.pull(url, tmp_path / "worker", on_progress=seen.append)
    snapset.verify(url, on_progress=seen.append)
    assert {each.phase for each in seen if each.bytes == each.total_bytes >= size} == {
        "scan",
        "upload",
        "download",
        "verify",
    }
    with pytest.raises(InterruptedError):
        snapset.pull(url, tmp_path / "other", on_progress=refuse)


def test_a_rollout_takes_shares_and_tells_how_it_goes(url, tmp_path):
    release(url, {"a": "1"})
    waits, updates, downloads = [], [], []
    with snapset.Consumer(url, tmp_path / "worker", report="worker", on_progress=downloads.append):
        snapset.wait(url, on_update=waits.append)
        release(url, {"a": "2"}, channel="next")
        snapset.rollout(url, "next", waves=[1, 0.29, 1.0], bake=0.01, on_update=updates.append)
    assert (waits[-1].ready, downloads[-1].phase) == (["worker"], "download")
    assert (updates[-1].waves, updates[-1].stage) == (["1", "29%", "100%"], "passed")
