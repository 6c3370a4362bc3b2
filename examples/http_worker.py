"""An HTTP service that swaps its model under load. No request fails, and none sees two versions.

Usage: python examples/http_worker.py <url> <dir> [port]

The version has weights.json, a list of numbers, and bias.json, one number. Ask with GET /1,2,3.
"""

import json
import logging
import signal
import sys
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import snapset


class Model:
    def __init__(self, snapshot: snapset.Snapshot) -> None:
        self.version = snapshot.version
        # If this raises, the model before goes on serving.
        self.weights = [float(weight) for weight in json.loads(snapshot.path("weights.json").read_text())]
        self.bias = float(snapshot.path("bias.json").read_text())

    def score(self, features: list[float]) -> float:
        return self.bias + sum(weight * feature for weight, feature in zip(self.weights, features, strict=True))


def serve(consumer: snapset.Consumer[Model], port: int) -> None:
    class Handler(BaseHTTPRequestHandler):
        # Or one idle connection would hold up a shutdown.
        timeout = 5

        def do_GET(self) -> None:
            try:
                features = [float(word) for word in self.path[1:].split(",")]
                with consumer.use() as model:
                    body = json.dumps({"score": model.score(features), "version": model.version})
            except ValueError:
                return self.send_error(400, "Give one number for each weight, as in /1,2,3")
            self.send_response(200)
            self.send_header("Content-Type", "application/json")
            self.end_headers()
            self.wfile.write(body.encode())

    class Server(ThreadingHTTPServer):
        # So that closing it waits for the requests under way.
        daemon_threads = False
        request_queue_size = 128

    with Server(("127.0.0.1", port), Handler) as server:
        print(f"http://127.0.0.1:{server.server_port}", flush=True)
        server.serve_forever()


if __name__ == "__main__":
    logging.basicConfig(level=logging.INFO)
    # Python's default is to die on the spot, which a rollout would take for a failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    # With a probation, a version that keeps killing this process, even in `load`, is given up for the one before.
    with snapset.Consumer(sys.argv[1], sys.argv[2], load=Model, probation="5m") as models:
        serve(models, int(sys.argv[3]) if len(sys.argv) > 3 else 8080)
