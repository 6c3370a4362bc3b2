"""These run the code blocks of the Python recipes in docs/recipes. The other recipes' tests are in test/recipes."""

import contextlib
import json
import os
import re
import shlex
import shutil
import signal
import socket
import sqlite3
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from importlib import metadata
from pathlib import Path
from urllib.request import urlopen

import pytest
from huggingface_hub import snapshot_download
from packaging.requirements import Requirement
from support import pack_bytes, serving, until

import snapset

ROOT = Path(__file__).parents[3]
MODEL = "Xenova/all-MiniLM-L6-v2"


def shell_blocks(page, changes):
    """A page's shell blocks, with each key of `changes` replaced. The first, `pip install`, is checked and left out."""
    text = (ROOT / "docs/recipes" / page).read_text()
    for written, wanted in changes.items():
        assert written in text
        text = text.replace(written, str(wanted))
    install, *blocks = re.findall(r"^```sh\n(.*?)^```$", text, re.M | re.S)
    for requirement in map(Requirement, shlex.split(install.removeprefix("pip install"))):
        assert metadata.version(requirement.name) in requirement.specifier
    return blocks


@pytest.fixture(autouse=True)
def _among_the_examples(tmp_path, monkeypatch):
    """The pages show these files, and test/recipes/pages.test.ts checks that they are the same."""
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    monkeypatch.setenv("SNAPSET_INTERVAL", "200ms")


def run(code):
    return subprocess.run(code, shell=True, check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


@contextlib.contextmanager
def running(code, log, **options):
    """The shell becomes the block's last command, so that the signals and the exit code are that command's."""
    *first, last = code.splitlines()
    script = "\n".join([*first, f"exec {last}"])
    with (
        log.open("w") as stderr,
        subprocess.Popen(script, shell=True, stderr=stderr, text=True, start_new_session=True, **options) as process,
    ):
        try:
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            print(log.read_text())


def test_fastapi_swaps_a_model_from_the_hub_under_load_with_one_download(url, tmp_path):
    def similarity(a, b):
        with urlopen(f"{address}/similarity?a={a}&b={b}", timeout=90) as reply:
            return json.load(reply)

    def ask():
        while not is_over.wait(0.02):
            answers.append(similarity("cat", "kitten"))

    def until_both_serve(version, switches):
        until(lambda: log.read_text().count("Switched to") == 2 * switches or server.poll() is not None)
        count = len(answers)
        until(lambda: len(answers) > count + 2 * len(clients) or any(client.done() for client in clients))
        assert similarity("cat", "kitten")["version"] == version

    answers, is_over, log = [], threading.Event(), tmp_path / "log"
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        serving(url) as (store, requests),
        ThreadPoolExecutor(3) as pool,
    ):
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        changes = {
            "MODEL_URL=s3://data/embedder": f"MODEL_URL={store}",
            "s3://data/embedder": url,
            "/var/cache/embedder": tmp_path / "worker",
            "127.0.0.1:8000": f"fd://{listener.fileno()} --no-control-socket",
        }
        publish, serve, update, roll_back = shell_blocks("fastapi.md", changes)
        quantized = run(publish)
        with running(serve, log, pass_fds=[listener.fileno()]) as server:
            clients = [pool.submit(ask) for _ in range(3)]
            try:
                until_both_serve(quantized, switches=1)
                assert similarity("cat", "invoice")["similarity"] < 0.4
                # Each process would download the packs again if they did not share the folder.
                stored = sum(path.stat().st_size for path in url.glob("versions/*/packs/*"))
                assert pack_bytes(requests) == pytest.approx(stored, rel=0.05)

                full = run(update)
                until_both_serve(full, switches=2)
                run(roll_back)
                until_both_serve(quantized, switches=3)

                snapset.publish({"model.onnx": "not a model"}, url, patch=True)
                until(lambda: "INVALID_PROTOBUF" in log.read_text())
                until_both_serve(quantized, switches=3)
            finally:
                is_over.set()
            for client in clients:
                client.result()
            server.terminate()
            assert server.wait() == 0

    scores = {(answer["version"], round(answer["similarity"], 4)) for answer in answers}
    assert sorted(version for version, _ in scores) == sorted([quantized, full])
    assert dict(scores)[quantized] != dict(scores)[full]
    assert min(dict(scores).values()) > 0.7


def test_a_folder_in_the_hub_s_cache_needs_follow_symlinks(url):
    folder = snapshot_download(MODEL, allow_patterns="tokenizer.json")
    with pytest.raises(snapset.SnapsetError, match="link"):
        snapset.publish(folder, url, include="tokenizer.json")
    snapset.publish(folder, url, include="tokenizer.json", follow_symlinks=True)
    assert snapset.read_file(url, "tokenizer.json") == Path(folder, "tokenizer.json").read_bytes()


def test_sqlite_and_duckdb_switch_together(url, tmp_path):
    def release(price, sales):
        live.execute("replace into prices values ('tea', ?)", [price])
        Path("sales.csv").write_text(sales)
        run(publish)

    def revenue():
        print("tea", file=worker.stdin, flush=True)
        answers.add(answer := float(worker.stdout.readline()))
        return answer

    folder, log, answers = tmp_path / "worker", tmp_path / "log", set()
    publish, serve = shell_blocks("sqlite-and-duckdb.md", {"s3://data/shop": url, "/var/cache/shop": folder})
    # While this connection is open, the rows are only in the -wal file.
    with contextlib.closing(sqlite3.connect("live.db", isolation_level=None)) as live:
        live.execute("pragma journal_mode = wal")
        live.execute("create table prices (item primary key, price)")
        release(2, "item,quantity\ntea,1\ntea,2\n")
        with running(serve, log, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as worker:
            assert revenue() == 6
            release(5, "item,quantity\ntea,7\n")
            until(lambda: revenue() == 35)
            snapset.rollback(url)
            until(lambda: revenue() == 6)
            release(11, "item,renamed\ntea,13\n")
            until(lambda: 'column "quantity" not found' in log.read_text())
            assert revenue() == 6
            worker.stdin.close()
            assert worker.wait() == 0
    assert answers == {6, 35}
    assert sorted(os.listdir(folder / "current")) == ["prices.db", "sales.duckdb"]
