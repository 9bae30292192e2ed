"""Other programs that solve the same problems. Both live outside the project."""
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from common import SHARED, TSPLIB, Unavailable, measure, need

SYSTEM_PYTHON = Path("/usr/bin/python3")
TIMED_OUT = 124
GLPK_EXAMPLE = Path("/usr/share/doc/glpk-utils/examples/tsp")


@dataclass(frozen=True)
class Solved:
    total: float
    cpu_s: float


def highs(n: int, m: int, first: int, last: int, limit_s: int) -> list[Optional[Solved]]:
    """The edge model on HiGHS, on shifted ch130. Its times leave out starting Python.

    None for each instance that it has not solved when the limit, which is for all, runs out.
    """
    if measure(need(SYSTEM_PYTHON), "-c", "import scipy", check=False).status != 0:
        raise Unavailable("python3-scipy is not installed")
    process = measure("timeout", limit_s, SYSTEM_PYTHON, need(SHARED / "peer_highs.py"),
                      need(TSPLIB / "ch130.tsp"), n, m, first, last, check=False)
    if process.status not in (0, TIMED_OUT):
        raise Unavailable(f"peer_highs.py ended with status {process.status}")
    solved = [Solved(*map(float, line.split()[1:])) for line in process.output.splitlines()]
    return [*solved, *[None] * (last + 1 - first - len(solved))]


def build_glpk_example(folder: Path) -> Path:
    sources = sorted(GLPK_EXAMPLE.glob("*.c"))
    if not sources or shutil.which("cc") is None:
        raise Unavailable("glpk-utils, with its examples, or a C compiler is not installed")
    measure("cc", "-O2", "-w", "-o", folder / "tspsol", *sources, "-lglpk", "-lm")
    return folder / "tspsol"


def glpk_example(program: Path, file: Path, limit_s: int) -> Optional[Solved]:
    """GLPK's own TSP solver, with TSPLIB's distances. None if it has no proof within the limit."""
    process = measure("timeout", limit_s, program, file, check=False)
    lengths = re.findall(r"^\+ *\d+: mip = +(\S+) >= +tree is empty", process.output, re.MULTILINE)
    return Solved(float(lengths[-1]), process.cpu_s) if process.status == 0 and lengths else None
