"""A sweep makes a program's runs again when anything that it depends on changes, and only then."""
import os
import re
import shutil
import subprocess
import textwrap

import harness
from programs import ProgramTest

# The CA thinks for as long as value() says, so a run's solver_time_s shows what it has read.
PROGRAM = """\
import glob, os, pathlib, subprocess, sys
{}
from mtsp_sim import Authority, Salesman, run
def read(path): return pathlib.Path(path).read_text()
class Centre(Authority):
    def on_start(self): self.charge(float({}))
run(Salesman, Centre)
"""
GRID = ["--day", "1m", "-n", 5, "-m", "1..2", "--clock", "work"]
MINE = ["--mech", "./mine.py"]


class RevisionTest(ProgramTest):
    def program(self, value, before="", name="mine.py"):
        self.put(name, PROGRAM.format(textwrap.dedent(before), value))

    def put(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        self.write(name, text)

    def made(self, *options, **variables):
        """How many runs a sweep makes."""
        done = self.sim("sweep", *GRID, *(options or MINE), env={**os.environ, **variables})
        return int(re.search(r"(\d+) finished", done.stdout)[1])

    def counted(self):
        """The values of the runs that count, which must be of one revision."""
        rows = self.sql("SELECT solver_time_s, revision FROM counted_runs JOIN runs USING (run_id) "
                        "ORDER BY m")
        self.assertEqual(len({revision for _, revision in rows}), 1)
        return [value for value, _ in rows]

    def on_cluster(self, *options):
        script = self.sim("sweep", *GRID, *options, "--print-script", "--tasks", 2).stdout
        for task in "01":
            subprocess.run(["sh", self.write("job.sh", script)], stdout=subprocess.DEVNULL, env={
                **os.environ, "SLURM_ARRAY_JOB_ID": "9", "SLURM_ARRAY_TASK_ID": task}, check=True)
        self.sim("merge", *self.folder.glob("sim.db.shards/*"))
        shutil.rmtree(self.folder / "sim.db.shards")


class Changes(RevisionTest):
    def test_each_way_to_read_or_to_look_for_a_file(self):
        pool = "import multiprocessing"
        for before, value, name, old, new in [
                ("import helper", "helper.K", "helper.py", "K = 1", "K = 2"),
                ("", "__import__('lib.deep').deep.K", "lib/deep.py", "K = 1", "K = 2"),
                ("try: from fast import K\nexcept ImportError: K = 1", "K", "fast.py", None, "K=2"),
                ("K = open(os.path.dirname(__file__) + '/a').read()", "K", "a", "1", "2"),
                ("try: K = open('b').read()\nexcept OSError: K = 1", "K", "b", None, "2"),
                ("", "1 + os.path.exists('c')", "c", None, ""),
                ("", "1 + pathlib.Path('d').is_file()", "d", None, ""),
                ("", "1 + len(glob.glob('*.w'))", "e.w", None, ""),
                ("", "1 + len(list(pathlib.Path().rglob('*.v')))", "lib/f.v", None, ""),
                ("", "len(os.listdir('lib')) - 1", "lib/g", None, ""),
                (pool, "multiprocessing.Pool(1).apply(read, ['h'])", "h", "1", "2"),
                ("", "subprocess.check_output([sys.executable, 'i.py'])", "i.py", "print(1)",
                 "print(2)")]:
            with self.subTest(name):
                self.program(value, before)
                if old:
                    self.put(name, old)
                self.assertEqual((self.made(), self.counted()), (2, [1, 1]))
                self.write(f"unread-{len(value)}", "")
                self.assertEqual(self.made(), 0)
                self.put(name, new)
                self.assertEqual((self.made(), self.counted()), (2, [2, 2]))

    def test_variables_count_if_asked_for_and_their_values_are_not_stored(self):
        for value in ("len(os.getenv('KEY', '1'))", "len(dict(os.environ).get('KEY', '1'))",
                      "1 + 12 * ('KEY' in os.environ)"):
            self.program(value)
            self.assertEqual([self.made(), self.made(OTHER="1")], [2, 0])
            self.assertEqual((self.made(KEY="a-secret-word"), self.counted()), (2, [13, 13]))
        self.assertNotIn(b"a-secret-word", (self.folder / "sim.db").read_bytes())

    def test_another_search_path_gives_other_modules(self):
        self.program("helper.K", "import helper")
        for number in "12":
            self.put(f"{number}/helper.py", f"K = {number}")
            self.assertEqual(self.made(PYTHONPATH=number), 2)
        self.assertEqual(self.counted(), [2, 2])

    def test_runs_that_read_different_files_share_a_revision_also_from_a_cluster(self):
        self.program("read('late') if self.salesmen == 2 else 9")
        for value, sweep in (1, self.made), (2, self.made), (3, self.on_cluster):
            self.write("late", str(value))
            sweep(*MINE)
            self.assertEqual((self.counted(), self.made()), ([9, value], 0))
        self.assertIn(" 0 differing", self.sim("replay", "all", "--verify").stdout)

    def test_old_and_new_are_not_pooled_even_from_two_databases(self):
        self.program("read('w')")
        for value in 1, 2:
            self.write("w", str(value))
            self.made("--mech", "./mine.py,dispatch", "--instance", value, "--db", f"{value}.db")
        (self.folder / "mine.py").unlink()
        self.sim("merge", "1.db", "2.db")
        self.assertEqual(self.sql("SELECT runs FROM quantiles WHERE mechanism = 'mine'"),
                         [(1,)] * 4)
        self.assertRegex(self.sim("report").stderr, "of mine .* left out: 2")

    def test_equal_files_with_different_helpers(self):
        for folder, value in ("a", 1), ("b", 2):
            self.program("helper.K", "import helper; open(os.devnull)", f"{folder}/mine.py")
            self.put(f"{folder}/helper.py", f"K = {value}")
            self.assertEqual(self.made("--mech", f"{folder}/mine.py"), 2)
            self.assertEqual(self.counted(), [value, value])
        (self.folder / "b").rename(self.folder / "a/moved")
        self.assertEqual(self.made("--mech", "a/moved/mine.py,./a/moved/mine.py"), 0)
        done = self.sim("sweep", *GRID, "--mech", "a/mine.py,a/moved/mine.py", status=2)
        self.assertIn("both be called 'mine'", done.stderr)


class OwnResults(RevisionTest):
    def test_what_it_writes_does_not_make_it_stale(self):
        self.program("1", """
            import sqlite3, tempfile
            subprocess.run("echo $$ >answer", shell=True)
            open("answer").read()
            if not os.path.exists("log.sqlite"): sqlite3.connect("log.sqlite")
            is_new = not os.path.exists("results.csv")
            print(is_new, file=open("results.csv", "a"))
            old = open("all").read() if os.path.isfile("all") else ""
            pathlib.Path("part").write_text(old + "x")
            os.replace("part", os.path.abspath("all"))
            os.makedirs("out", exist_ok=True)
            open(f"out/{len(os.listdir('out'))}", "w").close()
            with tempfile.NamedTemporaryFile() as scratch: open(scratch.name).read()
        """)
        self.assertEqual([self.made(*MINE, "--jobs", 1), self.made()], [2, 0])
        self.assertEqual([self.made(*MINE, "-m", "1..3"), self.made()], [1, 0])
        self.assertEqual(self.counted(), [1, 1, 1])

    def test_defaults_that_it_wrote_count_once_they_are_edited(self):
        self.program("read('w')", "if not os.path.exists('w'): pathlib.Path('w').write_text('1')")
        self.assertEqual([self.made(*MINE, "--jobs", 1), self.made()], [2, 0])
        self.write("w", "2")
        self.assertEqual((self.made(), self.counted()), (2, [2, 2]))


class Depends(RevisionTest):
    def test_on_the_command_line_in_a_study_and_on_a_cluster(self):
        self.put("lab/mine.sh", """#!/bin/sh\nread -r line; echo '{"version":1}'\n"""
                                """while read -r line; do echo '{"cpu":0}'; done\n""")
        (self.folder / "lab/mine.sh").chmod(0o755)
        self.put("lab/s.ini", "depends = a, b\n[one]\nmech = ./mine.sh\ndepends = c\n")
        options = ["lab/s.ini", "--depends", "d,e"]
        self.assertIn("cannot read d", self.sim("sweep", *GRID, *options, status=2).stderr)
        names = "lab/a", "lab/b", "lab/c", "d,e"
        for name in names:
            self.write(name, "1")
        self.on_cluster(*options)
        for name in names:
            self.assertEqual(self.made(*options), 0)
            self.write(name, "2")
            self.assertEqual(self.made(*options), 2)


if __name__ == "__main__":
    harness.main()
