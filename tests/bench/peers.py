"""Other programs that solve the same problems. Both live outside the project."""
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from common import SHARED, TSPLIB, Unavailable, measure, need

SYSTEM_PYTHON = Path("/usr/bin/python3")
GLPK_EXAMPLE = Path("/usr/share/doc/glpk-utils/examples/tsp")


@dataclass(frozen=True)
class Solved:
    total: float
    cpu_s: float


def highs(n: int, m: int, first: int, last: int) -> list[Solved]:
    """The edge model on HiGHS, on shifted ch130. Its times leave out starting Python."""
    if subprocess.run([need(SYSTEM_PYTHON), "-c", "import scipy"],
                      stderr=subprocess.DEVNULL).returncode != 0:
        raise Unavailable("python3-scipy is not installed")
    output = measure(SYSTEM_PYTHON, need(SHARED / "peer_highs.py"), need(TSPLIB / "ch130.tsp"),
                     n, m, first, last).output
    return [Solved(*map(float, line.split()[1:])) for line in output.splitlines()]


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
