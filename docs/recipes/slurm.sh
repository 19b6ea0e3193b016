#!/bin/sh
# One shard of a count as a task of a Slurm job array. A requeued task resumes from its checkpoint.
# FOLDER must be on a file system that all nodes share.
#
#   job=$(sbatch --parsable --array=1-16 slurm.sh 16 n22 -n 22)
#   sbatch --dependency=afterany:$job --wrap 'nq-tui merge n22/*.json'
#
#SBATCH --job-name=nq-tui
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --cpus-per-task=1
set -eu
# The number of shards is an argument, so that a few of them can be submitted again alone.
shards=$1 folder=$2 shard=$SLURM_ARRAY_TASK_ID
shift 2
mkdir -p "$folder"

status=0
nq-tui count "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" --shard "$shard/$shards" \
  --checkpoint "$folder/$shard.nq" --json >"$folder/$shard.json" || status=$?

# Slurm requeues after preemption and node failure by itself. This covers a process that was killed.
if [ "$status" -eq 137 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt 5 ]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"
fi
exit "$status"
