import functools
import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from datetime import UTC, datetime, timedelta
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from support import children_of, is_running, release, the_child, until, write_tree

import snapset
from snapset import SnapsetError


def code_of(call):
    with pytest.raises(SnapsetError) as raised:
        call()
    assert raised.value.hint
    return raised.value.code


def test_results_are_typed(url, tmp_path):
    first = release(url, {"a": "1"}, grace=timedelta(hours=1, milliseconds=5), labels={"job": "a=b"})
    at = datetime(2090, 1, 2, 3, 4, 5, tzinfo=UTC)
    second = release(url, {"a": "2", "d/b": "3"}, activate_at=at, max_growth=1.5, gc=False, deltas=False)
    assert (second.live, second.activate_at, second.previous, second.gc) == (False, at, first.version, None)
    assert second.changes == snapset.results.Changes(added=1, changed=1, removed=0)
    status = snapset.status(url)
    assert status.policy.grace == timedelta(hours=1, milliseconds=5)
    assert (status.channels[0].scheduled.activate_at, status.versions[1].labels) == (at, {"job": "a=b"})
    assert snapset.pull(url, tmp_path / "worker", local_grace=0).path == tmp_path / "worker" / "current"
    assert [entry.path for entry in snapset.ls(url, second.version).entries] == ["a", "d", "d/b"]
    changes = snapset.diff(url, first.version, second.version)
    assert (changes.from_, changes.changed[0].after.size) == (first.version, 1)
    assert [entry.version for entry in snapset.log(url, limit=1)] == [second.version]
    assert snapset.gc(url, dry_run=True).dry_run
    assert snapset.doctor(url).ok


def test_releases(url, tmp_path):
    keys = snapset.keygen(tmp_path / "key")
    sign = keys.private_key_path.read_text()
    first = release(url, {"a": "1"}, sign=keys.private_key_path)
    second = release(url, {"a": "2"}, channel="next")
    assert snapset.promote(url, "next", to="latest", sign=sign).version == second.version
    assert snapset.rollback(url, pin=True, sign=sign).version == first.version
    assert snapset.status(url).channels[0].pinned.at.tzinfo == UTC
    assert not snapset.pin(url, sign=sign).changed
    assert not snapset.unpin(url, sign=sign).pinned
    assert snapset.remove_channel(url, "next").changed
    assert snapset.pull(url, tmp_path / "worker", trust=[keys.public_key_path]).version == first.version


def test_a_new_channel_a_release_anew_and_a_discarded_version(url):
    first = release(url, {"a": "1"})
    assert snapset.promote(url, "latest", to="lastest").created
    again = snapset.promote(url, first.version, to="latest", again=True)
    assert (again.changed, again.created) == (True, False)
    snapset.pin(url)
    held = release(url, {"a": "2"})
    unpinned = snapset.unpin(url, discard=True)
    assert (unpinned.version, unpinned.discarded) == (first.version, held.version)


def test_datasets_are_listed_with_their_owners(tmp_path):
    root = tmp_path / "datasets"
    snapset.publish({"n": b"1"}, root / "fresh", owner="search", due_every=timedelta(days=1))
    snapset.publish({"n": b"1"}, root / "late", owner="nobody", due_every="1ms")
    assert snapset.configure(root / "late", owner="").due_every_ms == 1
    fresh, late = snapset.list_datasets(root).datasets
    assert (fresh.name, fresh.owner, fresh.overdue, fresh.due_every_ms) == ("fresh", "search", False, 86_400_000)
    assert fresh.workers.current == 0
    assert fresh.last_run_at >= fresh.published_at
    assert (late.owner, late.problems) == (None, ["overdue"])
    assert snapset.status(root / "late").overdue


def test_drafts(url, tmp_path):
    begun = snapset.begin_draft(url, lifetime=timedelta(minutes=5))
    assert begun.expires_at - snapset.status(url).drafts[0].begun_at == timedelta(minutes=5)
    for part in (0, 1):
        assert snapset.add_part(
            write_tree(tmp_path / str(part), {f"f{part}": "x"}), url, draft=begun.draft, part=part
        ).changed
    assert code_of(lambda: snapset.commit_draft(url, draft=begun.draft, parts=3)) == "invalid_input"
    assert snapset.commit_draft(url, draft=begun.draft, parts=1, omit=[0]).files == 1
    assert snapset.abort_draft(url, draft=snapset.begin_draft(url).draft).changed


def test_a_commit_takes_the_attempts_that_its_receipts_name(url, tmp_path):
    draft = snapset.begin_draft(url).draft
    first = snapset.add_part(write_tree(tmp_path / "first", {"a": "1"}), url, draft=draft, part=0)
    second = snapset.add_part(write_tree(tmp_path / "second", {"a": "2"}), url, draft=draft, part=0)
    assert code_of(lambda: snapset.commit_draft(url, draft=draft, receipts=[second.receipt])) == "conflict"
    assert code_of(lambda: snapset.commit_draft(url, draft=draft, receipts=[])) == "invalid_input"
    assert code_of(lambda: snapset.commit_draft(url, draft=draft)) == "invalid_input"
    # These are more than a command line holds.
    assert snapset.commit_draft(url, draft=draft, receipts=[first.receipt] * 100_000).warnings == []
    assert snapset.read_file(url, "a") == b"1"


def test_text_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nasty = "--dry-run $(exit) '\"\n\x1b 😀"
    snapset.publish(write_tree("--help", {"-q": "1"}), "--json", message=nasty, by=nasty, labels={nasty: nasty})
    (entry,) = snapset.log("--json")
    assert (entry.message, entry.by, entry.labels) == (nasty, nasty, {nasty: nasty})
    assert snapset.read_file("--json", "-q") == b"1"


@pytest.mark.parametrize(
    "options",
    [
        {"message": "a\0b"},
        {"message": b"bytes"},
        {"labels": {"a=b": "c"}},
        {"labels": ["a=b"]},
        {"dry_run": "false"},
        {"keep": 1.5},
        {"grace": float("nan")},
        {"grace": timedelta(seconds=-1)},
        {"activate_at": datetime(2090, 1, 1)},
        {"max_shrink": 20},
        {"sign": ""},
        {"expect": ""},
        {"include": []},
    ],
)
def test_a_bad_value_is_refused(url, options):
    assert code_of(lambda: release(url, {"a": "1"}, **options)) == "invalid_input"
    assert not (url / "manifest.json").exists()


def test_an_error_names_the_option_as_python_does(url):
    with pytest.raises(SnapsetError, match="Invalid max_shrink"):
        release(url, {"a": "1"}, max_shrink=2)


def test_a_safeguard_is_never_dropped_in_silence(url, tmp_path):
    with pytest.raises(TypeError, match="trusts"):
        snapset.pull(url, tmp_path, trusts="key.pub")
    assert code_of(lambda: snapset.pull(url, tmp_path, trust=[])) == "invalid_input"


def test_the_environment_gives_defaults_and_an_argument_wins(url, monkeypatch):
    monkeypatch.setenv("SNAPSET_DRY_RUN", "true")
    assert release(url, {"a": "1"}).dry_run
    assert not release(url, {"a": "1"}, dry_run=False).dry_run


def test_the_arguments_of_a_call_reach_a_nested_command_only_on_the_same_dataset(url, tmp_path, monkeypatch):
    key = snapset.keygen(tmp_path / "key").private_key_path
    source, other = write_tree(tmp_path / "nested", {"b": "2"}), tmp_path / "other"
    monkeypatch.setenv("SNAPSET_MESSAGE", "from the user")
    nested = f"snapset publish {source} {other} && snapset publish {source} {url} --channel nested"
    release(url, {"a": "1"}, channel="canary", sign=key, message="from the call", validate=nested)
    assert [(channel.name, channel.signed_by) for channel in snapset.status(other).channels] == [("latest", None)]
    assert snapset.log(other)[0].message == "from the user"
    signed = {channel.name for channel in snapset.status(url).channels if channel.signed_by}
    assert signed == {"canary", "nested"}


def test_an_unknown_variable_is_logged(url, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("SNAPSET_TRUSTED", "key.pub")
    release(url, {"a": "1"})
    with snapset.Consumer(url, tmp_path / "worker"):
        pass
    warnings = [message for _, level, message in caplog.record_tuples if level == logging.WARNING]
    assert [message.endswith("The nearest is SNAPSET_TRUST") for message in warnings] == [True, True]


def test_an_error_has_what_the_command_said_and_can_cross_processes(url, caplog):
    with pytest.raises(SnapsetError) as raised:
        release(url, {"a": "1"}, validate="echo too few rows; exit 3")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.code, error.__notes__) == ("rejected", ["too few rows"])
    assert str(error) == f"{error.message}. {error.hint}"
    release(url, {"a": "1"}, patch=True, remove="nothing")
    assert ("snapset", logging.WARNING, '--remove "nothing" matched nothing') in caplog.record_tuples


def test_cat_streams_and_damage_is_told(url):
    files = {"big": os.urandom(3_000_001), "empty": b"", '"content":"': b"x"}
    prefix = release(url, files, layout="files").prefix
    assert {name: snapset.read_file(url, name) for name in files} == files
    assert snapset.read_file(url, "big", range="-3") == files["big"][-3:]
    pieces = snapset.cat(url, "big")
    assert len(next(pieces)) < 2_000_000
    pieces.close()
    assert code_of(lambda: snapset.read_file(url, "absent")) == "not_found"
    (url / prefix / "files" / "big").write_bytes(files["big"][:-1] + bytes([files["big"][-1] ^ 1]))
    assert code_of(lambda: snapset.read_file(url, "big")) == "integrity"
    assert not snapset.verify(url).ok


def test_a_secret_reaches_the_store_and_is_not_on_the_command_line(url, tmp_path):
    release(url, {"a": "1"})
    seen = []

    class Handler(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            for child in children_of(os.getpid()):
                with open(f"/proc/{child}/cmdline") as words:
                    seen.append((self.headers["Authorization"], "hunter2" in words.read()))

    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=url)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        snapset.pull(
            f"http://127.0.0.1:{server.server_port}", tmp_path / "worker", headers={"Authorization": "hunter2"}
        )
        server.shutdown()
    assert set(seen) == {("hunter2", False)}


def test_an_interrupt_ends_the_command_and_a_killed_command_is_an_error(url, caplog):
    release(url, {"a": "1"})

    def once_started(action):
        def watch():
            until(lambda: "No worker reports yet" in caplog.messages)
            action()

        caplog.clear()
        threading.Thread(target=watch).start()

    caplog.set_level(logging.INFO)
    once_started(lambda: os.kill(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        snapset.wait(url)
    once_started(lambda: os.kill(the_child(), signal.SIGKILL))
    with pytest.raises(SnapsetError, match="killed by signal 9"):
        snapset.wait(url)


def test_a_publish_does_not_outlive_its_job(url, tmp_path):
    job = "import snapset, sys; snapset.publish(sys.argv[1], sys.argv[2], validate=sys.argv[3])"
    validating = tmp_path / "validating"
    words = [
        sys.executable,
        "-c",
        job,
        write_tree(tmp_path / "out", {"a": "1"}),
        url,
        f": > {validating}; /bin/sleep 300",
    ]
    with subprocess.Popen(words) as python:
        until(validating.exists)
        (command,) = children_of(python.pid)
        python.kill()
    until(lambda: not is_running(command))
    assert snapset.status(url).channels == []


def test_a_url_that_went_through_pathlib_is_not_taken_for_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert code_of(lambda: release(Path("s3://data/ranker"), {"a": "1"})) == "invalid_input"
    assert list(tmp_path.iterdir()) == []
