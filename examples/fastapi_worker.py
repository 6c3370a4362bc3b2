"""A FastAPI service that says how alike two texts are, and swaps its model while it serves."""

import logging
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import numpy as np
from fastapi import FastAPI
from numpy.typing import NDArray
from onnxruntime import InferenceSession  # type: ignore[import-untyped]
from tokenizers import Tokenizer

import snapset


class Model:
    def __init__(self, snapshot: snapset.Snapshot) -> None:
        self.tokenizer = Tokenizer.from_file(str(snapshot.path("tokenizer.json"))).compile()
        self.session = InferenceSession(snapshot.path("model.onnx"))
        # A model that opens but cannot answer fails here, before it gets a request.
        self.embed("a first try")

    def embed(self, text: str) -> NDArray[np.float32]:
        tokens = self.tokenizer.encode(text)
        inputs = {
            "input_ids": [tokens.ids],
            "attention_mask": [tokens.attention_mask],
            "token_type_ids": [tokens.type_ids],
        }
        [vectors] = self.session.run(["last_hidden_state"], inputs)[0]
        mean = np.average(vectors, axis=0, weights=tokens.attention_mask)
        return np.asarray(mean / np.linalg.norm(mean), dtype=np.float32)


# snapset logs each switch, and each load that fails.
logging.basicConfig(level=logging.INFO)
# With a probation, a version that keeps killing the process, even in `load`, is given up for the one before.
models = snapset.Consumer(os.environ["MODEL_URL"], os.environ["MODEL_DIR"], load=Model, probation="5m")


@asynccontextmanager
async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
    # This runs in each process after gunicorn's fork, and waits until a model is loaded.
    async with models:
        yield


app = FastAPI(lifespan=lifespan)


@app.get("/similarity")
def similarity(a: str, b: str) -> dict[str, float | str]:
    # Both texts go through the same model, even if a new one arrives meanwhile.
    with models.use_with_snapshot() as (model, snapshot):
        return {"similarity": float(model.embed(a) @ model.embed(b)), "version": snapshot.version}
