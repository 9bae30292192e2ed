"""`sim run` for classes that live in this process.

sim starts a stand-in for their program, which only waits. We take over its pipes through /proc.
"""
from __future__ import annotations

import contextlib
import hashlib
import json
import os
import random
import select
import shutil
import sqlite3
import subprocess
import tempfile
import warnings
from pathlib import Path
from typing import Any, Iterator

from ._agents import Salesman
from ._classes import check, source_of
from ._host import Hangup, Host, Line, encode

# Its redirections move the pipes, so it keeps copies of them.
_STAND_IN = """exec 5<&0 6>&1
echo $$ $PPID >"$MTSP_SIM_PID" && read -r leave <"$MTSP_SIM_LEAVE"
"""


def _find_sim() -> str:
    sim = shutil.which(os.environ.get("SIM") or "sim")
    if not sim:
        raise FileNotFoundError("cannot find sim: put it on the PATH, or name it in $SIM")
    return sim


def _arguments(options: dict[str, Any]) -> Iterator[str]:
    for name, value in (options.pop("params", None) or {}).items():
        yield f"--param={name}={value if isinstance(value, (str, os.PathLike)) else encode(value)}"
    for name, values in options.items():
        for value in values if isinstance(values, (list, tuple)) else [values]:
            yield f"-{name}{value}" if len(name) == 1 else f"--{name.replace('_', '-')}={value}"


def _write_stand_in(folder: str, kinds: list[type]) -> str:
    """Its name is the mechanism's, and its text decides the revision."""
    path = Path(folder, "_".join(["my", *(kind.__name__.lower() for kind in kinds)])[:60] + ".py")
    source = hashlib.sha256("".join(map(source_of, kinds)).encode(errors="replace")).hexdigest()
    path.write_text(f"# {source}\n{_STAND_IN}")
    return str(path)


@contextlib.contextmanager
def _on_one_core(worker: int) -> Iterator[None]:
    """Keeps this thread and sim's worker together, since waking another core takes long."""
    cores = os.sched_getaffinity(0)
    core = int(Path("/proc/thread-self/stat").read_bytes().rpartition(b")")[2].split()[36])
    others = set(os.listdir("/proc/self/task"))
    for task in 0, worker:
        os.sched_setaffinity(task, [core])
    try:
        yield
    finally:
        for thread in 0, *map(int, set(os.listdir("/proc/self/task")) - others):
            with contextlib.suppress(ProcessLookupError):
                os.sched_setaffinity(thread, cores)


def _serve(pid: int, salesman: type, authority: type | None, planner: bool) -> None:
    with open(f"/proc/{pid}/fd/5", "rb") as inlet, open(f"/proc/{pid}/fd/6", "wb") as outlet, \
            contextlib.suppress(Hangup):
        line = Line(inlet.fileno(), outlet.fileno())
        greeting = line.hear()
        for table in "distances", "coordinates":
            greeting[table] = greeting[table] and greeting[table].replace("/dev", f"/proc/{pid}")
        planner |= (greeting["settings"]["day"] == "none"
                    and getattr(salesman, "on_order") is Salesman.on_order)
        callers_draws = random.getstate()
        random.seed(greeting["seed"])
        try:
            Host(line, greeting, salesman, authority).serve(planner, counts_children=False)
        finally:
            random.setstate(callers_draws)


def _run(command: list[str], salesman: Any, authority: Any, planner: bool) -> str:
    """Returns what sim printed."""
    with contextlib.ExitStack() as stack:
        ends = map(open, os.pipe() + os.pipe(), ["rb", "wb"] * 2, [0] * 4)
        pid_in, pid_out, leave_in, leave_out = [stack.enter_context(end) for end in ends]
        ours = f"/proc/{os.getpid()}/fd/"
        variables = {"PYTHON": "/bin/sh", "MTSP_SIM_PID": f"{ours}{pid_out.fileno()}",
                     "MTSP_SIM_LEAVE": f"{ours}{leave_in.fileno()}"}
        # In a session of its own, it does not hear a Ctrl-C that is meant for a debugger.
        sim = stack.enter_context(subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, errors="replace",
            env={**os.environ, **variables}, start_new_session=True))
        stack.callback(sim.terminate)
        if pid_in in select.select([pid_in, sim.stdout], [], [])[0]:
            pid, worker = map(int, pid_in.read(32).split())
            with _on_one_core(worker):
                _serve(pid, salesman, authority, planner)
            leave_out.write(b"\n")
        printed, said = sim.communicate()
    if sim.returncode != 0:
        raise (ValueError if sim.returncode == 2 else RuntimeError)(said.strip())
    for note in said.splitlines():
        warnings.warn(note, stacklevel=4)
    return printed


def results(salesman: Any, authority: Any, planner: bool, options: dict[str, Any]) -> Any:
    """The run's row, and its rows of the other views."""
    options = {name: value for name, value in options.items() if value is not None}
    memory = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
    with tempfile.TemporaryDirectory(prefix="mtsp-sim-", dir=memory) as folder:
        if isinstance(salesman, str):
            options["mech"] = salesman
        else:
            check(salesman, authority)
            options["mech"] = _write_stand_in(folder, [salesman, *filter(None, [authority])])
        # A debugger may hold a handler for long.
        options = {"db": f"{folder}/sim.db", "log": "full" if "db" in options else "summary",
                   "watchdog": "1000h", **options}
        runs = _run([_find_sim(), "run", "--json", *_arguments(options)], salesman, authority,
                    planner).splitlines()
        if len(runs) != 1:
            raise ValueError(f"simulate runs one mechanism, and '{salesman}' stands for several")
        run = json.loads(runs[0])
        with contextlib.closing(sqlite3.connect(options["db"], timeout=60)) as database:
            database.row_factory = sqlite3.Row
            for view in "visits", "legs", "fleet", "records":
                rows = database.execute(f"SELECT * FROM {view} WHERE run_id = ?", [run["run_id"]])
                run[view] = list(map(dict, rows))
        return run
