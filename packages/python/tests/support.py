import contextlib
import os
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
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


@contextlib.contextmanager
def serving(folder):
    """Serves a directory store over HTTP. Gives its URL, and a list of each request's path, headers and bytes."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            path = Path(folder, self.path[1:])
            if not path.is_file():
                return self.send_error(404)
            content = path.read_bytes()
            first, last = map(int, re.findall(r"\d+", self.headers.get("Range", f"0-{len(content) - 1}")))
            body = content[first : last + 1]
            requests.append((self.path, self.headers, len(body)))
            self.send_response(206 if "Range" in self.headers else 200)
            self.send_header("Content-Range", f"bytes {first}-{first + len(body) - 1}/{len(content)}")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()


def pack_bytes(requests):
    return sum(size for path, _, size in requests if "/packs/" in path)


def the_child():
    """A child whose settings an earlier test has replaced may take a moment to end."""
    return until(lambda: len(found := [pid for pid in children_of(os.getpid()) if is_running(pid)]) == 1 and found)[0]


def run_python(code, *arguments):
    words = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, timeout=120)


@contextlib.contextmanager
def gunicorn(*words, **options):
    """Gives its address, and expects a clean end."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        command = [
            sys.executable,
            "-m",
            "gunicorn",
            "--bind",
            f"fd://{listener.fileno()}",
            "--no-control-socket",
            *words,
        ]
        with subprocess.Popen(command, pass_fds=[listener.fileno()], **options) as server:
            try:
                yield f"http://127.0.0.1:{listener.getsockname()[1]}"
            finally:
                server.terminate()
    assert server.returncode == 0
