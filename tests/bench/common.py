"""What the benchmarks share: measured processes, `sim` with a scratch database, and Markdown."""
import contextlib
import json
import os
import platform
import sqlite3
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("MTSP_SHARED", ROOT.parent / "shared")).resolve()
TSPLIB = Path(os.environ.get("MTSP_TSPLIB", SHARED / "data/tsplib")).resolve()
sys.path.insert(0, str(ROOT / "tests/cli"))  # for the published optima

Run = dict[str, Any]


class Unavailable(Exception):
    """A peer or a file of reference data is absent, so a part of a benchmark is left out."""


def need(path: Path) -> Path:
    if not path.exists():
        raise Unavailable(f"{path} is absent")
    return path


@dataclass(frozen=True)
class Measured:
    """A finished process. CPU time and peak memory include the children that it waited for."""
    status: int
    output: str
    cpu_s: float
    real_s: float
    peak_mb: float


def measure(*command: object, check: bool = True) -> Measured:
    """Its stderr is shown only if it fails."""
    words = [str(word) for word in command]
    started = time.monotonic()
    with tempfile.TemporaryFile("w+") as errors, subprocess.Popen(
            words, stdout=subprocess.PIPE, stderr=errors, encoding="utf-8") as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if check and process.returncode != 0:
            errors.seek(0)
            sys.exit(f"{errors.read()}status {process.returncode} from: {' '.join(words)}")
    return Measured(process.returncode, output, usage.ru_utime + usage.ru_stime,
                    time.monotonic() - started, usage.ru_maxrss * 1024 / 1e6)


class Sim:
    """The program, with a database in `folder`."""

    def __init__(self, program: str, folder: Path) -> None:
        self.program = os.path.abspath(program)
        self.folder = folder
        self.database = folder / "sim.db"

    def call(self, *arguments: object) -> Measured:
        return measure(self.program, *arguments, "--db", self.database)

    def run(self, *options: object) -> Run:
        """One run's JSON object, with the whole command's figures under "process"."""
        process = self.call("run", "--json", *options)
        return {**json.loads(process.output), "process": process}

    def sql(self, statement: str, *values: object) -> list[Any]:
        with contextlib.closing(sqlite3.connect(self.database)) as connection:
            return connection.execute(statement, values).fetchall()


@contextlib.contextmanager
def scratch_sim(program: str) -> Iterator[Sim]:
    with tempfile.TemporaryDirectory(prefix="mtsp-bench-") as folder:
        yield Sim(program, Path(folder))


def hardware() -> str:
    processor = platform.machine()
    with contextlib.suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                processor = line.partition(":")[2].strip()
    return f"{processor}, {os.cpu_count()} cores"


def agree(ours: float, theirs: float, what: object, tolerance: float = 1e-5) -> None:
    if not abs(ours - theirs) <= tolerance:  # NaN agrees with nothing
        sys.exit(f"the optima differ on {what}: {ours} here, {theirs} there")


def times(runs: Sequence[Run]) -> list[float]:
    return [run["solver_cpu_s"] for run in runs]


def is_proven(run: Run) -> bool:
    return bool(run["status"] == "finished")


def proven(runs: Sequence[Run]) -> str:
    return f"{sum(map(is_proven, runs))} of {len(runs)}"


def coordinates(file: Path) -> list[tuple[float, float]]:
    """Of a TSPLIB file, read without `sim`."""
    rows = map(str.split, need(file).read_text().partition("NODE_COORD_SECTION")[2].splitlines())
    return [(float(row[1]), float(row[2])) for row in rows if len(row) == 3]


def percent(share: float) -> str:
    return f"{100 * share:.2f} %"


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(labels: Sequence[str], numbers: Sequence[str]) -> None:
    """Starts a table whose `labels` columns are aligned left and whose `numbers` right."""
    print_row(*labels, *numbers)
    print("|" + "---|" * len(labels) + "--:|" * len(numbers))
