"""Tags, history, copies, exports, mirrors and deletion."""

import logging
import os
import pickle
import shutil
import signal
from contextlib import closing
from datetime import UTC, datetime, timedelta

import fsspec
import pytest
from support import cloud_url, read_tree, release, serving, the_child, until

import snapset
from snapset import SnapsetError
from snapset._call import Call


def code_of(function, *arguments, **options):
    with pytest.raises(SnapsetError) as raised:
        function(*arguments, **options)
    return raised.value.code


def replace_and_collect(url):
    """Publishes a version, and leaves it as the only one that is retained."""
    newest = release(url, {"a": os.urandom(8)}, keep=1, grace=0)
    snapset.gc(url)
    assert [each.version for each in snapset.status(url).versions] == [newest.version]


def kill_the_child():
    child = the_child()
    os.kill(child, signal.SIGKILL)
    until(lambda: not os.path.exists(f"/proc/{child}"))


def warnings_in(caplog):
    return [record.getMessage() for record in caplog.records if record.levelno == logging.WARNING]


@pytest.fixture
def running_calls(monkeypatch):
    """The calls that this test has begun, and that the child has not ended."""
    calls, begin = [], Call.__init__

    def recorded(call, *arguments):
        begin(call, *arguments)
        calls.append(call)

    monkeypatch.setattr(Call, "__init__", recorded)
    return lambda: [call for call in calls if call.is_running]


def test_a_tag_keeps_its_version_and_never_moves(url, tmp_path):
    keys = snapset.keygen(tmp_path / "key")
    first = release(url, {"a": "1"}, message="nightly", labels={"run": "7"})
    made = snapset.tag(url, "latest", "audit", message="--for the auditors", by="-A B", sign=keys.private_key_path)
    assert (made.name, made.version, made.changed) == ("audit", first.version, True)
    assert not snapset.tag(url, first.version, "audit").changed
    replace_and_collect(url)
    assert code_of(snapset.tag, url, "latest", "audit") == "conflict"

    (listed,) = snapset.tags(url)
    assert (listed.message, listed.by, listed.signed_by) == ("--for the auditors", "-A B", keys.fingerprint)
    assert (listed.published.message, listed.published.labels) == ("nightly", {"run": "7"})
    assert listed.at >= listed.published.at
    assert snapset.status(url).tags.count == 1
    pulled = snapset.pull(url, tmp_path / "worker", version="audit", trust=keys.public_key_path)
    assert read_tree(pulled.path) == {"a": b"1"}

    removed = snapset.untag(url, "audit")
    assert removed.version == first.version
    assert removed.deleted_bytes > 0
    assert (snapset.tags(url), snapset.status(url).tags) == ([], None)
    assert code_of(snapset.untag, url, "audit") == "not_found"


@pytest.mark.parametrize("name", ["--help", "two words", "latest", "", None])
def test_a_bad_name_for_a_tag_is_refused(url, name):
    release(url, {"a": "1"})
    assert code_of(snapset.tag, url, "latest", name) == "invalid_input"
    assert snapset.tags(url) == []


def test_a_version_that_only_its_tag_has_is_read_in_place_by_one_who_cannot_list(url):
    first = release(url, {"a": "first"})
    snapset.tag(url, "latest", "audit")
    replace_and_collect(url)
    with serving(url) as (store, _), snapset.open(store, "a", version="audit") as file:
        files = fsspec.filesystem("snapset", dataset=store, version="audit")
        kill_the_child()
        assert (file.version, file.read()) == (first.version, b"first")
        for each in (files, pickle.loads(pickle.dumps(files)), fsspec.AbstractFileSystem.from_json(files.to_json())):
            assert (each.version, each.cat_file("a")) == (first.version, b"first")


def test_an_open_version_does_not_follow_a_name_that_is_given_to_another(url):
    release(url, {"a": "first"})
    snapset.tag(url, "latest", "audit")
    files = fsspec.filesystem("snapset", dataset=url, version="audit")
    release(url, {"a": "second"})
    snapset.untag(url, "audit")
    snapset.tag(url, "latest", "audit")
    kill_the_child()
    assert files.cat_file("a") == b"first"
    assert pickle.loads(pickle.dumps(files)).cat_file("a") == b"first"


def test_a_collected_version_does_not_pass_for_an_absent_file(url):
    release(url, {"a": "first"})
    files = fsspec.filesystem("snapset", dataset=url)
    replace_and_collect(url)
    with pytest.raises(FileNotFoundError):
        files.open("absent")
    kill_the_child()
    assert code_of(files.open, "a") == "not_found"


def test_a_copy_keeps_the_id_the_labels_and_the_signature(url, tmp_path):
    keys, other = snapset.keygen(tmp_path / "key"), snapset.keygen(tmp_path / "other")
    first = release(url, {"a": "1"}, message="nightly", labels={"run": "7"}, sign=keys.private_key_path)
    release(url, {"a": "2"}, sign=keys.private_key_path)
    production, seen = cloud_url("s3"), []
    assert code_of(snapset.copy, url, production, first.version, trust=other.public_key_path) == "signature"
    assert code_of(snapset.copy, url, production, validate=lambda _: False) == "rejected"
    copied = snapset.copy(
        url,
        production,
        first.version,
        trust=keys.public_key_path,
        validate=lambda context: seen.append(context.candidate.read_file("a")),
    )
    assert (copied.version, seen) == (first.version, [b"1"])
    (stored,) = snapset.status(production).versions
    assert (stored.message, stored.labels) == ("nightly", {"run": "7"})
    assert code_of(snapset.copy, url, production, expect="none") == "conflict"


def test_an_export_is_writable_and_overwrites_nothing(url, tmp_path, monkeypatch):
    first = release(url, {"a": "1", "d/b": "2"})
    release(url, {"a": "3"})
    monkeypatch.chdir(tmp_path)
    progress = []
    exported = snapset.export(url, "--my files", first.version, include="d/**", on_progress=progress.append)
    assert (exported.version, exported.path) == (first.version, tmp_path / "--my files")
    assert read_tree(exported.path) == {"d/b": b"2"}
    assert progress[-1].bytes == 1
    assert (exported.path / "d/b").stat().st_mode & 0o200
    (exported.path / "d/b").write_text("mine")
    assert code_of(snapset.export, url, exported.path, first.version) == "invalid_input"
    assert read_tree(exported.path) == {"d/b": b"mine"}


def test_a_mirror_refuses_changes_until_it_takes_over(url):
    first, replica = release(url, {"a": "1"}), cloud_url("az")
    snapset.tag(url, "latest", "audit")
    mirrored = snapset.mirror(url, replica)
    assert (mirrored.changed, mirrored.versions, mirrored.added_tags) == (True, [first.version], 1)
    assert not snapset.mirror(url, replica).changed
    assert [each.is_current for each in snapset.status(url).mirrors] == [True]
    assert snapset.status(replica).mirror_of.url == snapset.status(url).url
    assert snapset.read_file(replica, "a", version="audit") == b"1"
    with pytest.raises(SnapsetError, match="mirror"):
        release(replica, {"a": "2"})

    assert snapset.mirror(url, replica, take_over=True).taken_over.is_origin_frozen
    assert release(replica, {"a": "2"}).previous == first.version


@pytest.mark.parametrize("follow", [False, True])
def test_a_mirror_leaves_another_dataset_alone(url, tmp_path, follow):
    release(url, {"a": "1"})
    release(tmp_path / "other", {"a": "other"})
    assert code_of(snapset.mirror, url, tmp_path / "other", follow=follow) == "conflict"
    assert snapset.read_file(tmp_path / "other", "a") == b"other"


def test_a_following_mirror_outlasts_errors_and_ends_at_ctrl_c(url, tmp_path, caplog, running_calls):
    errors, published, mirrored = [], [], []

    def on_error(error):
        errors.append(error.code)
        published.append(release(url, {"a": "1"}).version)

    def on_update(result):
        mirrored.extend(result.versions)
        if len(mirrored) == 1 == len(published):
            published.append(release(url, {"a": "2"}).version)
        elif len(mirrored) == 2:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        snapset.mirror(url, tmp_path / "mirror", follow=True, interval=0.05, on_update=on_update, on_error=on_error)
    assert (errors, mirrored) == (["not_found"], published)
    assert any("tried again" in message for message in warnings_in(caplog))
    assert running_calls() == []
    assert snapset.read_file(tmp_path / "mirror", "a") == b"2"


def test_a_follower_whose_child_is_stopped_raises(url, tmp_path):
    def stop_the_child(_):
        child = the_child()
        os.kill(child, signal.SIGTERM)
        until(lambda: not os.path.exists(f"/proc/{child}"))

    release(url, {"a": "1"})
    assert code_of(snapset.mirror, url, tmp_path / "mirror", follow=True, on_update=stop_the_child) == "aborted"
    entries = snapset.follow_log(url)
    stop_the_child(next(entries))
    assert code_of(next, entries) == "aborted"


def test_workers_fall_back_to_a_mirror_and_say_so(url, tmp_path):
    first, replica = release(url, {"a": os.urandom(1000)}), tmp_path / "the mirror"
    snapset.mirror(url, replica)
    with serving(url) as (stopped_store, _):
        pass
    pulled = snapset.pull(stopped_store, tmp_path / "puller", fallback=replica)
    assert (pulled.version, pulled.fallback) == (first.version, snapset.status(replica).url)
    assert {each.role: each.bytes for each in pulled.sources} == {"origin": 0, "fallback": pulled.downloaded_bytes}
    with snapset.Consumer(stopped_store, tmp_path / "worker", fallback=[replica]) as consumer:
        status = consumer.status()
    assert (status.version, status.fallback) == (first.version, pulled.fallback)
    assert status.sources[-1].bytes >= 1000


def test_a_worker_reports_what_it_took_from_a_nearer_source(url, tmp_path):
    release(url, {"a": os.urandom(1000)})
    snapset.mirror(url, tmp_path / "near")
    with snapset.Consumer(url, tmp_path / "worker", via=tmp_path / "near", report="w1"):
        snapset.wait(url)
        (worker,) = snapset.status(url).workers
        assert code_of(snapset.delete, url, confirm="store") == "conflict"
    assert worker.fallback is None
    assert {each.role: each.bytes for each in worker.sources}["via"] >= 1000


def test_damage_in_a_mirror_has_a_remedy(url, tmp_path):
    prefix, replica = release(url, {"a": os.urandom(1000)}).prefix, tmp_path / "mirror"
    snapset.mirror(url, replica)
    shutil.rmtree(replica / prefix / "packs")
    assert "--repair" in snapset.verify(replica).remedy
    snapset.mirror(url, replica, repair=True)
    verified = snapset.verify(replica)
    assert (verified.ok, verified.remedy) == (True, None)


def test_a_google_url_reaches_its_store(url, tmp_path):
    with serving(tmp_path) as (empty_store, _):
        options = {"gcs_endpoint": empty_store, "sign_request": False}
        for function in (
            lambda: snapset.open("gs://bucket/data", "a", **options),
            lambda: fsspec.filesystem("snapset", dataset="gs://bucket/data", **options),
            lambda: snapset.mirror("gs://bucket/data", url, **options),
        ):
            with pytest.raises(SnapsetError, match='The bucket "bucket" does not exist') as raised:
                function()
            assert raised.value.code == "not_found"


def test_delete_needs_the_name_and_no_tags(tmp_path):
    url = tmp_path / "-my data"
    release(url, {"a": "1"})
    (url / "notes.txt").write_text("mine")
    snapset.tag(url, "latest", "audit")
    assert code_of(snapset.delete, url, confirm="-my data") == "conflict"
    snapset.untag(url, "audit")
    assert code_of(snapset.delete, url) == "invalid_input"
    assert code_of(snapset.delete, url, confirm="other") == "invalid_input"
    planned = snapset.delete(url, dry_run=True)
    assert (planned.dry_run, snapset.read_file(url, "a")) == (True, b"1")
    assert snapset.delete(url, confirm="-my data").deleted_bytes == planned.deleted_bytes
    assert read_tree(url) == {"notes.txt": b"mine"}


def test_a_log_that_is_cut_says_so(url, caplog):
    release(url, {"a": "1"}, channel="old", by="the trainer")
    release(url, {"a": "2"})
    for _ in range(26):
        snapset.pin(url)
        snapset.unpin(url)
    caplog.clear()
    assert [entry.number for entry in snapset.log(url, all=True)] == list(range(54, 0, -1))
    assert [(entry.number, entry.is_cut) for entry in snapset.log(url, after=52)] == [(54, False), (53, False)]
    assert [entry.is_cut for entry in snapset.log(url, limit=2)] == [False, True]
    (served,) = snapset.log(url, channel="old", at=datetime.now(UTC))
    assert (served.number, served.published_by) == (1, "the trainer")
    assert warnings_in(caplog) == []

    assert [entry.is_cut for entry in snapset.log(url)] == [False] * 49 + [True]
    assert snapset.log(url, channel="old") == []
    assert ["is cut" in message for message in warnings_in(caplog)] == [True, True]


def test_the_log_of_a_folder_has_its_switches(url, tmp_path, monkeypatch):
    first = release(url, {"a": "1"})
    snapset.pull(url, tmp_path / "worker")
    monkeypatch.setenv("SNAPSET_FOLLOW", "true")
    (entry,) = snapset.log(tmp_path / "worker")
    assert (entry.action, entry.version, entry.number) == ("switch", first.version, None)


def test_follow_log_gives_each_entry_once_and_ends_its_command_when_closed(url, running_calls):
    for message in ("first", "second"):
        release(url, {"a": message}, message=message)
    with closing(snapset.follow_log(url, after=1, interval=timedelta(milliseconds=50))) as entries:
        assert next(entries).message == "second"
        for message in ("--third one", "fourth"):
            release(url, {"a": message}, message=message)
        assert [next(entries).message, next(entries).message] == ["--third one", "fourth"]
        assert len(running_calls()) == 1
    until(lambda: running_calls() == [])


def test_follow_log_raises_what_cannot_pass(url):
    assert code_of(next, snapset.follow_log(url)) == "not_found"
    with pytest.raises(TypeError, match="'at'"):
        snapset.follow_log(url, at=datetime.now(UTC))
