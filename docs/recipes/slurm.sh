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

# Tables get half of the task's memory. Where Slurm allots none, the tasks on a node share half of its
# free memory by their CPUs.
threads=${SLURM_CPUS_PER_TASK:-1}
megabytes=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * threads))}
if [ "$megabytes" -gt 1 ]; then
  memory=$((megabytes / 2))M
else
  memory=$(LC_ALL=C awk "BEGIN { print 50 * $threads / $(getconf _NPROCESSORS_ONLN) }")%
fi
case " $* " in
  *" --memory"*) ;;
  *) set -- "$@" --memory "$memory" ;;
esac

status=0
nq-tui count "$@" --threads "$threads" --shard "$shard/$shards" \
  --checkpoint "$folder/$shard.nq" --json >"$folder/$shard.json" || status=$?

# Slurm requeues after preemption and node failure by itself. This covers a process that was killed.
if [ "$status" -eq 137 ] && [ "${SLURM_RESTART_COUNT:-0}" -lt 5 ]; then
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$shard"
fi
exit "$status"
