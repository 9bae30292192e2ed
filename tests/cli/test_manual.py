"""The man page, the bash completion and the SQL agree with the table of settings.

`--help` is printed from that table, and so stands for it.
"""
import re
import shlex
import subprocess
from pathlib import Path

from harness import ROOT, SIM, SimTest, main


class HelpTest(SimTest):
    def commands(self):
        listing = self.sim("--help").stdout.split("Commands:")[1].split("Options:")[0]
        commands = re.findall(r"^  ([a-z]+) ", listing, re.M)
        self.assertIn("sweep", commands)
        return commands

    def options(self, *command):
        listing = self.sim(*command, "--help").stdout
        found = re.findall(r"^  (?:(-\w), |    )(--[a-z-]+)", listing, re.M)
        self.assertIn(("-h", "--help"), found)
        return {option for pair in found for option in pair if option}

    def mechanisms(self):
        runs = self.runs("--mech", "all,live,batch,silent", "--day", 0, "-n", 3, "-m", 1)
        runs += self.runs("--wage", 15, "--day", 0, "-n", 3, "-m", 1)
        return {run["mechanism"] for run in runs}


class ManPage(HelpTest):
    def setUp(self):
        super().setUp()
        page = Path(f"{SIM}.1").read_text().replace("\\-", "-")
        self.sections = dict(re.findall(r"^\.S[HS] ([A-Z ]+$|sim \w+)(.*?)(?=^\.S[HS]|\Z)", page,
                                        re.M | re.S))

    def described(self, title):
        """The options that head an entry of a section, and those that it only names."""
        lines = re.findall(r"^(?:\.B|As above:) .*", self.sections[title], re.M)
        return set(re.findall(r"(?<= )--?[a-z][a-z-]*", " ".join(lines)))

    def test_each_command_has_just_its_own_options(self):
        self.assertLessEqual(self.options(), self.described("COMMANDS") | self.described("sim run"))
        self.assertEqual([title[4:] for title in self.sections if title.startswith("sim ")],
                         self.commands())
        for command in self.commands():
            self.assertEqual(self.described(f"sim {command}"), self.options(command), command)

    def test_every_mechanism_is_described(self):
        self.assertLessEqual(self.mechanisms(), set(self.sections["MECHANISMS"].split()))

    def test_the_examples_run(self):
        examples = re.findall(r"^sim .*", self.sections["EXAMPLES"], re.M)
        self.assertTrue(examples)
        for example in examples:
            # The limit keeps the test short.
            solves = example.split()[1] in ("run", "sweep")
            self.sim(*shlex.split(example)[1:], *(["--limit=10ms"] if solves else []))


class Views(HelpTest):
    def test_every_setting_that_selects_runs_is_a_column_of_each_view(self):
        self.runs("-n", 3, "-m", 1, "--mech", "centr_b")
        settings = self.options("run") & self.options("list") - {"--help", "--db", "--json"}
        renamed = {"salesmen": "m", "size": "n", "mech": "mechanism", "param": "params",
                   "select": "select_sql"}
        names = {renamed.get(option[2:], option[2:].replace("-", "_"))
                 for option in settings if option.startswith("--")}
        self.assertIn("ca_speed", names)
        for view, absent in ("runs", set()), ("ratios", set()), ("quantiles", {"instance", "log"}):
            columns = {name.removesuffix("_s")
                       for (name,) in self.sql("SELECT name FROM pragma_table_info(?)", view)}
            self.assertEqual(names - columns, absent, view)

    def test_the_help_of_query_names_every_view(self):
        self.runs("-n", 3, "-m", 1, "--mech", "centr_b")
        views = {name for (name,) in self.sql("SELECT name FROM sqlite_master WHERE type = 'view'")}
        listing = self.sim("query", "--help").stdout.split("The views are")[1]
        self.assertEqual(set(re.findall(r"\w+", listing)) - {"and"}, views)


class Completion(HelpTest):
    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _sim; ' \
                 'printf "%s\\n" "${COMPREPLY[@]}"'
        done = subprocess.run(["bash", "-c", script, ROOT / "sim/cli/sim.bash", SIM, *words],
                              cwd=self.folder, capture_output=True, text=True, check=True)
        self.assertEqual(done.stderr, "")
        return set(done.stdout.splitlines()) - {""}

    def test_every_command_and_option(self):
        self.assertEqual(self.complete(""), set(self.commands()))
        for command in [[]] + [[name] for name in self.commands()]:
            self.assertEqual(self.complete(*command, "--"),
                             {option for option in self.options(*command) if option[1] == "-"})

    def test_every_mechanism(self):
        self.assertEqual(self.complete("chart", ""), self.mechanisms())
        self.assertEqual(self.complete("run", "--mech", "norealloc,p2"),
                         {"norealloc,p2p_b", "norealloc,p2p_s"})

    def test_the_values_offered_are_accepted(self):
        for option in ("--generate", "--distance", "--models", "--clock", "--memory", "--bids",
                       "--log", "--mech", "--objective", "--starts", "--ends", "--coordinates",
                       "--idle"):
            values = self.complete("sweep", option, "")
            self.assertGreater(len(values), 1)
            for value in values:
                wage = ["--wage", 15] if value in ("dispatch_s", "tender_s", "grab_s") else []
                self.sim("sweep", "--dry-run", "--day", 0, *wage, option, value)

    def test_values_after_an_equals_sign(self):
        self.assertEqual(self.complete("run", "--clock", "="), {"cpu", "work"})
        self.assertEqual(self.complete("run", "--clock", "=", "w"), {"work"})
        self.assertEqual(self.complete("run", "--limit", ""), set())

    def test_files_and_operands(self):
        self.write("my round.csv", "")
        (self.folder / "my figures").mkdir()
        self.assertEqual(self.complete("run", "--cities", "my r"), {"my round.csv"})
        self.assertEqual(self.complete("export", "-o", "my r"), {"my round.csv"})
        self.assertEqual(self.complete("report", "--svg", "my"), {"my figures"})
        self.assertEqual(self.complete("show", "--json", "l"), {"last"})


if __name__ == "__main__":
    main()
