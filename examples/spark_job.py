"""One version from a Spark cluster: each task writes its partition and adds it as a part, and the driver commits.

Usage: spark-submit examples/spark_job.py <url>

The driver and every executor need the snapset wheel, and credentials for the store.
"""

import csv
import sys
import tempfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.functions import col, sha2

import snapset

AddPartition = Callable[[str, str, int, Iterable[Row]], list[snapset.AddPartResult]]


def add_partition(url: str, draft: str, number: int, rows: Iterable[Row]) -> list[snapset.AddPartResult]:
    """Runs in a task. Every attempt at it uses the same name, so Spark may retry it, or run it twice at once."""
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, f"part-{number:05}.csv").open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
        return [snapset.add_part(folder, url, draft=draft, part=number)]


def publish_table(table: DataFrame, url: str, add: AddPartition = add_partition) -> snapset.PublishResult:
    draft = snapset.begin_draft(url).draft
    try:
        parts = table.rdd.mapPartitionsWithIndex(partial(add, url, draft)).collect()
    except Exception:
        # Only to free the space sooner: a draft that nobody commits is collected after its lifetime.
        snapset.abort_draft(url, draft=draft)
        raise
    # A partition that Spark computed again may have other rows. With receipts, the commit refuses to mix the two runs.
    receipts = [part.receipt for part in parts]
    return snapset.commit_draft(url, draft=draft, receipts=receipts, message="from Spark", max_shrink=0.2)


def lookup_table(spark: SparkSession) -> DataFrame:
    return spark.range(0, 100_000, numPartitions=4).select("id", sha2(col("id").cast("string"), 256))


if __name__ == "__main__":
    with SparkSession.builder.appName("lookup table").getOrCreate() as session:
        result = publish_table(lookup_table(session), sys.argv[1])
    print(f"Published {result.version}: {result.files} files")
