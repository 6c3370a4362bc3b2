import contextlib
import os
import tempfile
import time
import uuid
from pathlib import Path

import snapset


def cloud_url(scheme):
    return f"{scheme}://{os.environ['TEST_BUCKET']}/{uuid.uuid4()}/data set"


def write_tree(root, files):
    for name, content in files.items():
        path = Path(root, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return root


def read_tree(root):
    return {str(path.relative_to(root)): path.read_bytes() for path in root.rglob("*") if path.is_file()}


def release(url, files, **options):
    with tempfile.TemporaryDirectory() as source:
        return snapset.publish(write_tree(source, files), url, **options)


def until(condition):
    """The bound is only there so that a failure has a message."""
    deadline = time.monotonic() + 90
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.01)
    return value


def children_of(pid):
    found = []
    for task in Path(f"/proc/{pid}/task").iterdir():
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            found += map(int, (task / "children").read_text().split())
    return found


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False
