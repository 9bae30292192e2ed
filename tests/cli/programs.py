"""What the tests of users' programs share: a small day, and a way to write a mechanism for it."""
import json
import os
import sys
import textwrap

from harness import ROOT
from processes import BackgroundTest

NEAREST = ROOT / "examples/nearest.py"
CITIES = "x,y,placed\n0,0,\n50,200,0\n100,50,0\n50,150,0\n0,200,10\n200,150,20\n"
DAY = ["--cities", "day.csv", "-m", 2, "--starts", "own", "--ends", "anywhere", "--day", "file",
       "--service", "30s", "--travel-speed", 3600]
SOURCE = """\
import json, os, subprocess, sys, threading, time
from mtsp_sim import CA, Authority, Salesman, run
notes = open("notes", "w")
def note(*values): print(json.dumps(values), file=notes, flush=True)
def burn(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end: pass
class Mine(Salesman):
{}
class Centre(Authority):
{}
run(Mine, {})
"""

# A version manager's wrapper would take longer to start than most of these runs.
os.environ["PYTHON"] = sys.executable


class ProgramTest(BackgroundTest):
    def setUp(self):
        super().setUp()
        self.write("day.csv", CITIES)

    def mechanism(self, salesman, authority=None, name="mine.py"):
        """Writes a file with these bodies of the two classes, and returns its option."""
        bodies = [textwrap.indent(textwrap.dedent(body or "pass"), "    ")
                  for body in (salesman, authority)]
        self.write(name, SOURCE.format(*bodies, authority and "Centre"))
        return ["--mech", f"./{name}"]

    def notes(self, *options):
        """What the agents of one run passed to note()."""
        self.sim("run", *options)
        return [json.loads(line) for line in (self.folder / "notes").read_text().splitlines()]
