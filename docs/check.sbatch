#!/bin/sh
#SBATCH --job-name=verdict
#SBATCH --cpus-per-task=1
#SBATCH --output=verdict-%A-%a.log

# One task of a job array: it writes FOLDER/I.json, shard I of N of a check.
#
#   sbatch --array=1-N check.sbatch N FOLDER FILE... [flags of verdict check]
#
# N is an argument, and not the size of the array, so that one task can be run
# again with --array=I. Set VERDICT if the program is not on the nodes' PATH.
set -eu

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
  echo "usage: sbatch --array=1-N check.sbatch N FOLDER FILE... [flags of verdict check]" >&2
  exit 2
fi
shards=$1 folder=$2 task=$SLURM_ARRAY_TASK_ID
shift 2

mkdir -p -- "$folder"
exec "${VERDICT:-verdict}" check --shard "$task/$shards" --output "$folder/$task.json" \
  --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@"
