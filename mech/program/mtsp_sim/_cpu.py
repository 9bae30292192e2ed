"""The CPU time that a program uses outside its handlers' own thread."""
from __future__ import annotations

import os
import resource
from time import clock_gettime_ns, process_time_ns, thread_time_ns

_NOISE = 20_000  # nanoseconds
_PAUSE = 300_000


class Helpers:
    """Measures the CPU time of the program's other threads, and of the processes that it starts."""

    def __init__(self, counts_children: bool) -> None:
        self.counts_children = counts_children
        self.family = {str(os.getpid()): True}  # whether each process is this or stems from it
        self.has_children = False
        self.children = self.charged = 0
        self.due = 0  # by this thread's clock: until then, quick handlers need not ask for news
        self.news(True, thread_time_ns())

    def news(self, may_have_forked: bool, own: int) -> int:
        """The nanoseconds since the last call, given this thread's clock as just read.

        Under `ulimit -t` the process's clock lags until the thread's has been read.
        """
        if may_have_forked and self.counts_children or self.has_children:
            ended = resource.getrusage(resource.RUSAGE_CHILDREN)
            self.children = round((ended.ru_utime + ended.ru_stime) * 1e9) + self.living_children()
            own = thread_time_ns()
        used = self.children - own + process_time_ns()
        before, self.charged = self.charged, max(self.charged, used)
        are_quiet = self.charged - before < _NOISE and not self.has_children
        self.due = own + _PAUSE if are_quiet else 0
        return self.charged - before

    def living_children(self) -> int:
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            self.has_children = False
            return 0
        self.has_children = True
        pids = [name for name in os.listdir("/proc") if name.isdigit()]
        self.family = {pid: self.family[pid] for pid in pids if pid in self.family}
        return sum(self.cpu_of(pid) for pid in pids
                   if self.family.get(pid, True) and int(pid) != os.getpid())

    def cpu_of(self, pid: str) -> int:
        """With that of its own ended children; 0 for a stranger. proc(5) has the fields."""
        try:
            with open(f"/proc/{pid}/stat", "rb") as file:
                fields = file.read().rpartition(b")")[2].split()
            own = clock_gettime_ns(~int(pid) << 3 | 2)  # as clock_getcpuclockid(3) has it
        except OSError:
            return 0
        is_kin = self.family.get(fields[1].decode(), False) or int(fields[2]) == os.getpgrp()
        ended = (int(fields[13]) + int(fields[14])) * 10 ** 9 // os.sysconf("SC_CLK_TCK")
        return own + ended if self.family.setdefault(pid, is_kin) else 0
