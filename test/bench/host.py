"""The Python side of host.ts."""

import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import snapset


def consumers(prefix: str, root: str) -> None:
    each = [snapset.Consumer(f"{prefix}{n}", f"{root}/{n}") for n in range(30)]
    with ThreadPoolExecutor(30) as pool:
        list(pool.map(snapset.Consumer.start, each))
    print("ready", flush=True)
    input()


def calls(url: str, endpoint: str) -> None:
    times = []
    for _ in range(51):
        began = time.perf_counter()
        snapset.log(url, endpoint_url=endpoint)
        times.append(1000 * (time.perf_counter() - began))
    print(statistics.median(times[1:]))


def column(url: str, folder: str) -> None:
    import duckdb
    import fsspec
    import pyarrow
    from pyarrow import parquet

    chance, path = random.Random(1), Path(folder, "t.parquet")
    path.parent.mkdir()
    columns = {f"c{n}": memoryview(chance.randbytes(8_000_000)).cast("q").tolist() for n in range(20)}
    # DuckDB writes row groups of this size. Larger ones waste less at the edges of chunks.
    parquet.write_table(pyarrow.table(columns), path, row_group_size=122_880)
    snapset.publish(folder, url)
    print(path.stat().st_size, flush=True)

    input()
    parquet.read_table("t.parquet", columns=["c7"], filesystem=fsspec.filesystem("snapset", dataset=url))
    print("read", flush=True)

    input()
    database = duckdb.connect(config={"autoinstall_known_extensions": False})
    database.register_filesystem(fsspec.filesystem("snapset", dataset=url))
    database.sql("select sum(c7) from 'snapset://t.parquet'").fetchall()
    print("read", flush=True)


{"consumers": consumers, "calls": calls, "column": column}[sys.argv[1]](*sys.argv[2:])
