# shellcheck shell=sh disable=SC2154
# One task. Set above: sim, directory, folder, tasks, "$@" (the study) and missing_runs.
set -u
signalled=no
trap 'signalled=yes' TERM INT
task=$SLURM_ARRAY_TASK_ID
shard=$folder/$SLURM_ARRAY_JOB_ID-$task.db
cd "$directory" && mkdir -p "$folder" || exit 1
scratch=$(mktemp -d "${SLURM_TMPDIR:-${TMPDIR:-/tmp}}/mtsp-sim.XXXXXX") || exit 1
export TMPDIR="$scratch"

# Merging gives a closed, whole copy even of a database that is being written.
publish() {
    [ ! -s "$scratch/live.db" ] || {
        "$sim" merge --db "$scratch/copy.db" "$scratch/live.db" >/dev/null &&
            cp "$scratch/copy.db" "$shard.part" && mv -f "$shard.part" "$shard"
    }
}

# A requeued task takes up what it published before.
[ "${SLURM_RESTART_COUNT:-0}" -eq 0 ] || echo "requeued: restart $SLURM_RESTART_COUNT on $(uname -n)"
[ ! -f "$shard" ] || cp "$shard" "$scratch/live.db" || exit 1

missing_runs >"$scratch/runs" || exit 1
"$sim" sweep --db "$scratch/live.db" --only - --shard "$task/$tasks" \
    --jobs "${SLURM_CPUS_PER_TASK:-1}" "$@" <"$scratch/runs" &
sweep=$!

# A node that dies loses only the runs that ended since the last checkpoint.
seconds=0
while kill -0 "$sweep" 2>/dev/null; do
    if [ "$signalled" = yes ]; then
        kill -TERM "$sweep" 2>/dev/null
        break
    fi
    sleep 1
    seconds=$((seconds + 1))
    [ $((seconds % ${SIM_CHECKPOINT_SECONDS:-300})) -ne 0 ] || publish
done
trap '' TERM INT
wait "$sweep"
status=$?

if ! publish; then
    printf 'cannot publish the shard; it is left on %s as %s\n' "$(uname -n)" "$scratch/live.db" >&2
    exit 1
fi
rm -rf "$scratch"
exit "$status"
