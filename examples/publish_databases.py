"""Publishes two databases as one version. Usage: python publish_databases.py <url> <live.db> <sales.csv>"""

import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import duckdb

import snapset

url, live_database, sales_csv = sys.argv[1:]
with tempfile.TemporaryDirectory() as folder:
    # A backup is consistent, even while another program writes to the database.
    with (
        closing(sqlite3.connect(f"{Path(live_database).resolve().as_uri()}?mode=ro", uri=True)) as live,
        closing(sqlite3.connect(Path(folder, "prices.db"))) as copy,
    ):
        live.backup(copy)
    # Closing a DuckDB database moves what is in its log into the file.
    with duckdb.connect(Path(folder, "sales.duckdb")) as sales:
        sales.execute("create table sales as from read_csv(?)", [sales_csv])
    print(snapset.publish(folder, url).version)
