"""Reading a version in place."""

import io
import os
import pickle
import random
import signal
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor

import duckdb
import fsspec
import pandas
import pyarrow
import pytest
from pyarrow import dataset, parquet
from support import pack_bytes, release, run_python, serving, the_child, write_tree

import snapset
from snapset import SnapsetError


def test_a_file_behaves_as_one_in_memory_does(url):
    chance = random.Random(1)
    content = chance.randbytes(1_500_000)
    release(url, {"a": content})
    expected = io.BytesIO(content)
    with snapset.open(url, "a") as file:
        for _ in range(300):
            size = chance.choice([0, 1, 100, 5000, 70_000, 400_000])
            name, *arguments = chance.choice(
                [
                    ("read", size),
                    ("read", size),
                    ("readline",),
                    ("seek", chance.randrange(1_600_000)),
                    ("seek", -size, 2),
                ]
            )
            assert getattr(file, name)(*arguments) == getattr(expected, name)(*arguments)
            assert file.tell() == expected.tell()
        file.seek(0)
        assert list(file) == list(io.BytesIO(content))
    with pytest.raises(ValueError, match="closed"):
        file.read()


def test_a_file_keeps_its_version_through_a_publish_a_death_and_a_fork(url):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr("inner", "first")
    first = release(url, {"a.zip": archive.getvalue()})
    with snapset.open(url, "a.zip") as file:
        release(url, {"a.zip": "second"})
        os.kill(the_child(), signal.SIGKILL)
        assert (zipfile.ZipFile(file).read("inner"), file.version) == (b"first", first.version)
    program = """
import os, sys, snapset
from snapset import *
assert open.__module__ in ("io", "_io")
file = snapset.open(sys.argv[1], "a.zip")
if os.fork():
    os.wait()
print(file.read(), flush=True)
"""
    assert run_python(program, url).stdout == "b'second'\n" * 2


def test_damage_and_absence_are_told(url):
    prefix = release(url, {"a": os.urandom(1000)}, layout="files").prefix
    (url / prefix / "files" / "a").write_bytes(bytes(1000))
    for path, code in [("a", "integrity"), ("absent", "not_found")]:
        with pytest.raises(SnapsetError) as raised:
            snapset.open(url, path).read(1)
        assert raised.value.code == code


def test_the_file_system_lists_follows_links_and_cannot_write(url, tmp_path):
    source = write_tree(tmp_path / "out", {"d/a": "12", "d/e/b": "3"})
    (source / "link").symlink_to("d/a")
    snapset.publish(source, url)
    files = fsspec.filesystem("snapset", dataset=url)
    release(url, {"later": "1"})
    assert files.find("") == pickle.loads(pickle.dumps(files)).find("/") == ["d/a", "d/e/b", "link"]
    later = fsspec.filesystem("snapset", dataset=url)
    assert (later.ls("", detail=False), later == files) == (["later"], False)
    assert fsspec.AbstractFileSystem.from_json(files.to_json()) == files
    assert (files.cat_file("d/a", 1, 0), files.cat_file("d/a", -1), files.info("d/e/b")["sha256"][:4]) == (
        b"",
        b"2",
        "4e07",
    )
    assert (files.glob("snapset://d/*/b"), files.size("link"), files.cat_file("link", 1)) == (["d/e/b"], 2, b"2")
    assert (files.exists("absent"), files.isdir("d/e")) == (False, True)
    with pytest.raises(FileNotFoundError):
        files.open("absent")
    for change in (lambda: files.open("new", "wb"), lambda: files.rm("d/a")):
        with pytest.raises(OSError, match="cannot be changed"):
            change()


def test_pyarrow_pandas_and_duckdb_fetch_one_column_of_twenty(url, tmp_path):
    chance, rows = random.Random(1), 200_000
    columns = {f"c{n}": pyarrow.array(memoryview(chance.randbytes(8 * rows)).cast("q").tolist()) for n in range(20)}
    path = write_tree(tmp_path / "out", {"tables/t.parquet": ""}) / "tables/t.parquet"
    parquet.write_table(pyarrow.table(columns), path, use_dictionary=False)
    snapset.publish(tmp_path / "out", url)
    with serving(url) as (store, requests):
        files = fsspec.filesystem("snapset", dataset=store)
        database = duckdb.connect(config={"autoinstall_known_extensions": False})
        database.register_filesystem(files)
        options = {"columns": ["c7"], "storage_options": {"dataset": store}}
        for largest in (
            lambda: max(dataset.dataset("tables", filesystem=files).to_table(columns=["c7"])["c7"].to_pylist()),
            lambda: pandas.read_parquet("snapset://tables/t.parquet", **options)["c7"].max(),
            lambda: database.sql("select max(c7 + 0) from 'snapset://tables/*.parquet'").fetchall()[0][0],
        ):
            requests.clear()
            assert largest() == max(columns["c7"].to_pylist())
            assert pack_bytes(requests) < 0.15 * path.stat().st_size


def test_threads_that_seek_and_read_in_one_file_as_duckdb_does_get_their_own_bytes(url):
    content, all_have_sought = os.urandom(1 << 20), threading.Barrier(4)
    release(url, {"a": content})

    def read_at(offset):
        file.seek(offset)
        all_have_sought.wait()
        return file.read(1000)

    offsets = range(0, 1 << 20, 1 << 18)
    with fsspec.filesystem("snapset", dataset=url).open("a") as file, ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read_at, offsets)) == [content[offset : offset + 1000] for offset in offsets]
