"""What every command shares: help, misspellings, exit statuses and trouble with the output."""
import itertools
import json
import os
import re
import shutil
import subprocess

from harness import SimTest, main

COMMANDS = ["run", "sweep", "list", "show", "query", "report", "replay", "export", "merge", "chart"]


class Main(SimTest):
    def test_help_lists_every_command_and_each_has_examples(self):
        self.assertEqual(re.findall(r"^  (\w+)  ", self.sim("--help").stdout, re.M), COMMANDS)
        for command in COMMANDS:
            text = self.sim(command, "--help").stdout
            self.assertRegex(text, rf"(?s)^Usage: sim {command} .*Examples:.*sim {command}")
            self.assertEqual(self.sim("help", command).stdout, text)

    def test_version(self):
        self.assertRegex(self.sim("--version").stdout, r"^sim \(mtsp-sim\) \d+\.\d+\.\d+\n.*GPL")

    def test_misspellings_get_a_suggestion(self):
        for arguments, meant in [(["swep"], "sweep"), (["run", "--latncy", "1"], "latency"),
                                 (["chart", "action_b"], "auction_b"),
                                 (["run", "--bids", "listd"], "listed")]:
            done = self.sim(*arguments, status=2)
            self.assertRegex(done.stderr, f"did you mean '(--)?{meant}'")
            self.assertEqual(done.stdout, "")

    def test_bad_usage(self):
        for arguments in [], ["--db", "x"], ["chart"], ["chart", "all"], ["chart", "a", "b"]:
            self.assertRegex(self.sim(*arguments, status=2).stderr, "^sim: .+\n$")

    def test_messages_cannot_steer_the_terminal(self):
        self.assertNotIn("\x1b", self.sim("\x1b[2J", status=2).stderr)

    def test_a_full_disk_is_a_failure_and_a_closed_pipe_is_not(self):
        self.sim("run", "--mech", "p2p_b", "-n", 12)
        for arguments in ["--help"], ["replay", "last"], ["query", "SELECT * FROM events"]:
            with open("/dev/full", "w") as full:
                self.assertIn("No space left", self.sim(*arguments, stdout=full, status=1).stderr)
            reader, writer = os.pipe()
            os.close(reader)
            with open(writer, "w") as closed:
                self.assertEqual(self.sim(*arguments, stdout=closed).stderr, "")


class Chart(SimTest):
    def test_every_logged_state_and_message_is_drawn(self):
        for run in self.runs("--mech", "all", "-n", 10, "-m", 3):
            drawing = self.sim("chart", run["mechanism"].upper()).stdout
            for state, message in self.sql(
                    "SELECT DISTINCT state, json_extract(detail, '$.message') FROM events "
                    "WHERE run_id = ? AND kind IN ('start', 'step', 'receive')", run["run_id"]):
                self.assertIn(f'[label="{state}"]', drawing)
                self.assertRegex(drawing, rf'-> \w+ \[label="(.*\\l)?(\d\. )?{message or ""}')

    def test_twins_share_their_charts(self):
        for protocol in "auction", "cnp", "p2p":
            benevolent = self.sim("chart", f"{protocol}_b").stdout
            self.assertEqual(benevolent.replace(f"{protocol}_b", f"{protocol}_s"),
                             self.sim("chart", f"{protocol}_s").stdout)

    def test_rows_that_compete_are_numbered_in_their_order(self):
        drawing = self.sim("chart", "auction_b").stdout
        self.assertIn("1. [has_too_few_offers]", drawing)
        self.assertIn("2. [has_all_replies]", drawing)

    def test_graphviz_draws_no_label_over_another(self):
        self.require(shutil.which("dot"), "Graphviz is not installed")
        for mechanism in "auction_b", "cnp_b", "p2p_s", "pair_b", "ssi_b":
            drawn = subprocess.run(["dot", "-Tjson"], input=self.sim("chart", mechanism).stdout,
                                   capture_output=True, text=True, check=True)
            lines = [(*step["pt"], step["width"]) for edge in json.loads(drawn.stdout)["edges"]
                     for step in edge.get("_ldraw_", []) if step["op"] == "T"]
            self.assertGreater(len(lines), 8)
            for (x, y, width), (x2, y2, width2) in itertools.combinations(lines, 2):
                self.assertFalse(abs(y - y2) < 8 and x < x2 + width2 and x2 < x + width, mechanism)


if __name__ == "__main__":
    main()
