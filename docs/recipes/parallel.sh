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

jobs=$(parallel --number-of-threads)
[ "$jobs" -le "$shards" ] || jobs=$shards

# The processes that run at once share half of the free memory, unless --memory is given.
case " $* " in
  *" --memory"*) ;;
  *) set -- "$@" --memory "$(LC_ALL=C awk "BEGIN { print 50 / $jobs }")%" ;;
esac

# Each shard prints one line of JSON, and parallel keeps the lines whole.
seq "$shards" |
  parallel --quote --retries 3 --jobs "$jobs" \
    nq-tui count "$@" --threads 1 --shard "{}/$shards" --checkpoint "$folder/{}.nq" --json \
    >"$folder/results.json"

nq-tui merge "$folder/results.json"
