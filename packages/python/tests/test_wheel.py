import inspect
import os
import re
import shutil
import subprocess
from importlib.metadata import version
from typing import get_args, get_type_hints
from urllib.request import urlopen

import pytest
from support import cloud_url, read_tree, write_tree

import snapset
from snapset import _process
from snapset._flags import flags_of

RENAMED = {"list": snapset.list_datasets, "watch": snapset.Consumer.__init__, "draft add": snapset.add_part}
#: The package gives these itself, or has no use for them: it passes receipts in a file.
OWN_FLAGS = {"help", "json", "quiet", "control", "receipt", "config"}


def run(*words):
    return subprocess.run(["snapset", *map(str, words)], capture_output=True, text=True)


def commands(*group):
    listing = run(*group, "--help").stdout.partition("Example:")[0]
    for name, has_options in re.findall(r"^  (?!help)([a-z][a-z-]+)( \[options\])?", listing, re.MULTILINE):
        yield from [" ".join([*group, name])] if has_options else commands(*group, name)


def test_python_has_every_command_and_option():
    # The page and shell completion are for people, and stay commands.
    names = [name for name in commands() if name not in ("ui", "completion")]
    assert len(names) >= 30
    for name in names:
        function = RENAMED.get(name) or getattr(snapset, "_".join(reversed(name.split())).replace("-", "_"))
        parameters = inspect.signature(function).parameters.values()
        in_python = {each.name for each in parameters if each.kind is each.KEYWORD_ONLY}
        in_python -= {"load", "unload", "on_error", "on_event", "on_progress", "on_update", "start_timeout"}
        for accepted in get_args(get_type_hints(function).get("options")):
            in_python |= {flag for flag, _ in flags_of(accepted).values()}
        if name == "log":
            # `--follow` is a function of its own, since it gives an iterator.
            (accepted,) = get_args(get_type_hints(snapset.follow_log)["options"])
            in_python |= {"follow", *(flag for flag, _ in flags_of(accepted).values())}
        flags = re.findall(r"^  (?:-\w, )?--([a-z-]+)", run(*name.split(), "--help").stdout, re.MULTILINE)
        command_only = {"watch": {"dry-run"}, "list": {"check"}}.get(name, set())
        assert (name, in_python) == (name, set(flags) - OWN_FLAGS - command_only)


def test_the_command_runs_with_no_node_on_path(tmp_path):
    assert shutil.which("node") is None
    assert run("--version").stdout.strip() == version("snapset")
    assert run("status", tmp_path).returncode == 5


def test_the_page_and_the_progress_bar_are_in_the_wheel(url, tmp_path):
    primary, terminal = os.openpty()
    words = ["snapset", "publish", write_tree(tmp_path / "out", {"a": "1"}), url]
    subprocess.run(words, stderr=terminal, env={**os.environ, "TERM": "xterm"}, check=True)
    assert b"Scanning" in os.read(primary, 10_000)
    with subprocess.Popen(["snapset", "ui", url], stdout=subprocess.PIPE, text=True) as page:
        try:
            assert b"<script" in urlopen(page.stdout.readline().split()[-1]).read()
        finally:
            page.terminate()


@pytest.mark.parametrize("store", ["directory", "s3", "az", "s3 with dynamodb"])
@pytest.mark.parametrize("layout", ["packed", "files"])
def test_every_store(store, layout, tmp_path):
    url = tmp_path / "store" if store == "directory" else cloud_url(store[:2])
    manifest = f"dynamodb://{os.environ['TEST_TABLE']}" if "dynamodb" in store else None
    # Enough for the threads to start.
    files = {"a/é.json": b"{}", "model": os.urandom(25 << 20 if layout == "packed" else 10)}
    published = snapset.publish(write_tree(tmp_path / "out", files), url, manifest=manifest, layout=layout)
    pulled = snapset.pull(url, tmp_path / "worker")
    assert (pulled.version, read_tree(pulled.path)) == (published.version, files)


def test_azure_identity_is_in_the_wheel():
    # Only loaded: a credential would look for a metadata service.
    code = "typeof module.constructor.createRequire(process.argv[1])('@azure/identity').DefaultAzureCredential"
    assert subprocess.check_output([_process.node(), "-p", code, _process.COMMAND]) == b"function\n"


def test_google_auth_library_is_in_the_wheel(tmp_path, monkeypatch):
    # It is the library that refuses this file, before any request is made.
    (tmp_path / "key.json").write_text('{"type": "service_account"}')
    monkeypatch.setenv("GOOGLE_APPLICATION_CREDENTIALS", str(tmp_path / "key.json"))
    with pytest.raises(snapset.SnapsetError, match="does not contain a client_email"):
        snapset.status("gs://bucket/data", gcs_endpoint=os.environ["AWS_ENDPOINT_URL_S3"])
