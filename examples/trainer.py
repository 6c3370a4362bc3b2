"""A trainer that publishes every step, and a server that follows it. Each step moves only what it changed.

Usage: python examples/trainer.py train <url> <steps>
       python examples/trainer.py serve <url> <dir>

The model is a flat array of floats, of which a step changes a few all over, as fine-tuning does.
"""

import random
import signal
import sys
import tempfile
from array import array
from pathlib import Path

import snapset

WEIGHTS = 1_000_000


def train(url: str, steps: int) -> None:
    chance = random.Random(0)
    weights = array("f", (chance.gauss(0, 0.02) for _ in range(WEIGHTS)))
    with tempfile.TemporaryDirectory() as folder:
        checkpoint = Path(folder)
        for step in range(steps):
            for at in chance.sample(range(WEIGHTS), WEIGHTS // 500):
                weights[at] += chance.gauss(0, 1e-5)
            # The checkpoint may be overwritten, because snapset keeps what the next deltas start from.
            (checkpoint / "model.bin").write_bytes(weights.tobytes())
            (checkpoint / "step").write_text(str(step))
            result = snapset.publish(checkpoint, url, layout="delta", message=f"step {step}")
            print(f"step {step}: uploaded {result.uploaded_bytes} bytes, checksum {sum(weights)}", flush=True)


class Model:
    def __init__(self, snapshot: snapset.Snapshot) -> None:
        self.step = int(snapshot.path("step").read_text())
        self.weights = array("f", snapshot.path("model.bin").read_bytes())
        print(f"step {self.step}: loaded, checksum {sum(self.weights)}", flush=True)


def serve(url: str, folder: str) -> None:
    # Python's default is to die on the spot, which a rollout would take for a failure.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    # If the trainer is quicker than the polls, the server skips steps, and still fetches only their deltas.
    with snapset.Consumer(url, folder, load=Model, interval="1s"):
        # A real server would answer requests here, each inside `with consumer.use() as model`.
        while True:
            signal.pause()


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["train", url, steps]:
            train(url, int(steps))
        case ["serve", url, folder]:
            serve(url, folder)
        case _:
            sys.exit(__doc__)
