"""Prints the revenue of each item that you type. Usage: python database_worker.py <url> <dir>"""

import logging
import sqlite3
import sys
from contextlib import closing

import duckdb

import snapset


class Shop:
    def __init__(self, snapshot: snapset.Snapshot) -> None:
        # A version never changes, so SQLite needs no locks and no files of its own beside it.
        self.prices_uri = f"{snapshot.path('prices.db').as_uri()}?immutable=1"
        self.sales = duckdb.connect(snapshot.path("sales.duckdb"), read_only=True)
        try:
            # A version that lacks a table or a column fails here, before it gets a query.
            self.revenue("a first try")
        except Exception:
            self.close()
            raise

    def revenue(self, item: str) -> float:
        # Each call has a connection and a cursor of its own, so any thread may make it.
        with closing(sqlite3.connect(self.prices_uri, uri=True)) as prices, self.sales.cursor() as sales:
            price = prices.execute("select price from prices where item = ?", [item]).fetchone()
            sold = sales.execute("select quantity from sales where item = ?", [item]).fetchall()
        return float(price[0] * sum(quantity for (quantity,) in sold)) if price else 0.0

    def close(self) -> None:
        self.sales.close()


# snapset logs each switch, and each load that fails.
logging.basicConfig(level=logging.INFO)
url, folder = sys.argv[1:]
with snapset.Consumer(url, folder, load=Shop, unload=Shop.close, probation="5m") as shops:
    for line in sys.stdin:
        with shops.use() as shop:
            print(shop.revenue(line.strip()), flush=True)
