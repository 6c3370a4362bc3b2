import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

from support import cloud_url, read_tree, release

import snapset

TESTS = Path(__file__).parent
EXAMPLES = TESTS.parents[2] / "examples"

#: Real executor processes, which listen on loopback alone.
SPARK_SETTINGS = {
    "spark.master": "local-cluster[2,1,1024]",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.ui.enabled": "false",
    "spark.master.rest.enabled": "false",
}


def test_a_spark_cluster_publishes_exactly_its_output_despite_failing_tasks(tmp_path):
    url, journal = cloud_url("s3"), tmp_path / "journal"
    environment = {
        **os.environ,
        "PATH": os.environ["TEST_SPARK_PATH"],
        "SPARK_HOME": os.environ["TEST_SPARK_HOME"],
        "PYSPARK_PYTHON": sys.executable,
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_SCALA_VERSION": "2.13",
        "SPARK_LOCAL_DIRS": str(tmp_path),
    }
    settings = [word for name, value in SPARK_SETTINGS.items() for word in ("--conf", f"{name}={value}")]
    modules = f"{EXAMPLES / 'spark_job.py'},{TESTS / 'support.py'}"
    words = ["spark-submit", *settings, "--py-files", modules, TESTS / "unlucky_spark_job.py", url, journal]
    subprocess.run(words, env=environment, cwd=tmp_path, check=True, timeout=280)

    assert sorted(map(json.loads, journal.read_text().splitlines())) == [
        [0, 0, "added"],
        [1, 0, "killed in mid-upload"],
        [1, 1, "added"],
        [2, 0, "added"],
        [2, 1, "there already"],
        [3, 0, "added"],
    ]
    rows = [f"{n},{hashlib.sha256(str(n).encode()).hexdigest()}\n".encode() for n in range(100_000)]
    expected = {f"part-{n:05}.csv": b"".join(rows[n * 25_000 : (n + 1) * 25_000]) for n in range(4)}
    assert read_tree(snapset.pull(url, tmp_path / "worker").path) == expected
    assert release(url, expected).changed is False
    assert snapset.status(url).drafts == []


def test_a_server_follows_a_trainer_that_uploads_only_deltas(url, tmp_path):
    script = [sys.executable, EXAMPLES / "trainer.py"]
    with subprocess.Popen([*script, "serve", url, tmp_path / "worker"], stdout=subprocess.PIPE, text=True) as server:
        try:
            trained = subprocess.run([*script, "train", url, "5"], stdout=subprocess.PIPE, text=True, check=True)
            served = next(line for line in server.stdout if line.startswith("step 4:"))
        finally:
            server.terminate()
    steps = [line.split() for line in trained.stdout.splitlines()]
    first, *later = (int(words[3]) for words in steps)
    assert server.returncode == 0
    assert served.split()[-1] == steps[4][-1]
    assert max(later) < 0.05 * first
    assert snapset.status(url).layout == "delta"
