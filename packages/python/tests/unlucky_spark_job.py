"""The example job, with one task killed in mid-upload and one that fails once its part is added."""

import json
import os
import signal
import socket
import sys
import threading
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

import spark_job
from pyspark import TaskContext
from pyspark.sql import SparkSession
from support import children_of

FATAL_BYTES = 300_000


def die_during_upload(record):
    """Puts a relay before the test's S3 server, which kills this task and its command part of the way into a pack."""
    store = urlsplit(os.environ["AWS_ENDPOINT_URL_S3"])
    listener = socket.create_server(("127.0.0.1", 0))
    os.environ["AWS_ENDPOINT_URL_S3"] = f"http://127.0.0.1:{listener.getsockname()[1]}"

    def relay(source, sink, fatal_bytes):
        sent = 0
        while sent < fatal_bytes and (data := source.recv(65_536)):
            sink.sendall(data)
            sent += len(data)
        if sent >= fatal_bytes:
            record("killed in mid-upload")
            for pid in [*children_of(os.getpid()), os.getpid()]:
                os.kill(pid, signal.SIGKILL)

    def accept():
        while True:
            client, server = listener.accept()[0], socket.create_connection((store.hostname, store.port))
            for ends in ((client, server, FATAL_BYTES), (server, client, float("inf"))):
                threading.Thread(target=relay, args=ends, daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()


def add_unluckily(journal, url, draft, number, rows):
    attempt = TaskContext.get().attemptNumber()

    def record(outcome):
        with Path(journal).open("a") as file:
            print(json.dumps([number, attempt, outcome]), file=file)

    if (number, attempt) == (1, 0):
        die_during_upload(record)
    (result,) = spark_job.add_partition(url, draft, number, rows)
    record("added" if result.changed else "there already")
    if (number, attempt) == (2, 0):
        raise RuntimeError("lost before it could tell the driver")
    return [result]


if __name__ == "__main__":
    with SparkSession.builder.getOrCreate() as spark:
        spark_job.publish_table(spark_job.lookup_table(spark), sys.argv[1], partial(add_unluckily, sys.argv[2]))
