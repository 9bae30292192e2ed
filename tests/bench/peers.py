"""Other programs that solve the same problems."""
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from common import Unavailable, measure

GLPK_EXAMPLE = Path("/usr/share/doc/glpk-utils/examples/tsp")


@dataclass(frozen=True)
class Solved:
    length: float
    cpu_s: float


def run_script(script: str, module: str, variable: str, *arguments: object) -> Solved:
    """With the Python that the environment's `variable` names, or else the system's."""
    python = os.environ.get(variable, "/usr/bin/python3")
    if not shutil.which(python) or measure(python, "-c", f"import {module}", check=False).status:
        raise Unavailable(f"{python} has no {module}; set {variable} to a Python that has")
    output = measure(python, "-B", Path(__file__).with_name(script), *arguments).output
    return Solved(*map(float, output.split()))


def highs(file: Path, n: int, m: int, shift: int) -> Solved:
    return run_script("peer_highs.py", "scipy", "SCIPY_PYTHON", file, n, m, shift)


def or_tools(file: Path, m: int, limit_s: int) -> Solved:
    return run_script("peer_ortools.py", "ortools", "ORTOOLS_PYTHON", file, m, limit_s)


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
