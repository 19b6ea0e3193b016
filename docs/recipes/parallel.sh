#!/bin/sh
# Counts in shards with GNU parallel, one thread each, and prints the total.
# Run it again after an interruption: every shard resumes from its checkpoint.
#
#   sh parallel.sh SHARDS FOLDER BOARD...
#   sh parallel.sh 16 n21 -n 21
set -eu
shards=$1 folder=$2
shift 2
mkdir -p "$folder"

# Each shard prints one line of JSON, and parallel keeps the lines whole.
seq "$shards" |
  parallel --quote --retries 3 \
    nq-tui count "$@" --threads 1 --shard "{}/$shards" --checkpoint "$folder/{}.nq" --json \
    >"$folder/results.json"

nq-tui merge "$folder/results.json"
