#!/bin/sh
# A worker in any language needs only the link that `snapset watch` keeps.
# Usage: examples/symlink-worker.sh <dir> <item>
set -eu

# Resolve the link once for each piece of work. Two reads through "current" could straddle a switch.
version=$(cd -P -- "$1/current" && pwd)

cat "$version/meta.json"
echo
ITEM=$2 awk -F, '$1 == ENVIRON["ITEM"] { print $2 }' "$version/prices.csv"
