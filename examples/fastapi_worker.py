"""A FastAPI service that swaps its model under load. No request fails, and none sees two versions.

    pip install fastapi gunicorn uvicorn-worker
    MODEL_URL=s3://data/ranker MODEL_DIR=/var/cache/ranker \\
        gunicorn fastapi_worker:app --workers 4 --worker-class uvicorn_worker.UvicornWorker

The version has weights.json, a list of numbers, and bias.json, one number. Ask with GET /score?x=1&x=2.
Each gunicorn worker runs a consumer. They share the folder, so the host downloads each version once.
Give gunicorn a --timeout that is longer than the first download and load take.
"""

import json
import logging
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Annotated

from fastapi import FastAPI, HTTPException, Query

import snapset


class Model:
    def __init__(self, snapshot: snapset.Snapshot) -> None:
        # If this raises, the model before goes on serving.
        self.weights = [float(weight) for weight in json.loads(snapshot.path("weights.json").read_text())]
        self.bias = float(snapshot.path("bias.json").read_text())

    def score(self, features: list[float]) -> float:
        return self.bias + sum(weight * feature for weight, feature in zip(self.weights, features, strict=True))


logging.basicConfig(level=logging.INFO)
# With a probation, a version that keeps killing a worker, even in `load`, is given up for the one before.
models = snapset.Consumer(os.environ["MODEL_URL"], os.environ["MODEL_DIR"], load=Model, probation="5m")


@asynccontextmanager
async def lifespan(_app: FastAPI) -> AsyncIterator[None]:
    # This runs in each worker after gunicorn's fork, and before its first request.
    async with models:
        yield


app = FastAPI(lifespan=lifespan)


@app.get("/score")
def score(x: Annotated[list[float], Query()]) -> dict[str, float | str]:
    with models.use_with_snapshot() as (model, snapshot):
        if len(x) != len(model.weights):
            raise HTTPException(422, f"Give {len(model.weights)} values of x")
        return {"score": model.score(x), "version": snapshot.version, "process": os.getpid()}
