"""Write a live mechanism for mtsp-sim: subclass Salesman, perhaps Authority too, and call run.

    sim run --day 4h --mech ./yours.py

An agent reacts to one stimulus at a time. What a handler does takes effect when its thinking ends.
Times are seconds. All agents share one process: keep them from reading each other's state.
"""
from __future__ import annotations

import sys

# The author's folder comes last meanwhile, since his file may be called token.py or resource.py.
sys.path.append(sys.path.pop(0))
try:
    import collections
    import copy
    import io
    import itertools
    import json
    import linecache
    import math
    import mmap
    import os
    import re
    import resource
    import threading
    import traceback
    from difflib import get_close_matches
    from time import clock_gettime_ns, process_time_ns, thread_time_ns
    from typing import Any, BinaryIO, NamedTuple, Sequence, TextIO
finally:
    sys.path.insert(0, sys.path.pop())

__all__ = ["CA", "Authority", "Order", "Salesman", "run"]

CA = -1
"""The central authority's id. Salesmen count from 0."""

_VERSION = 1
_FOR_EVER = 1e9
_LEAST_CPU_OF_A_CHILD = 20_000  # nanoseconds: a quicker handler has started no process
_CONTAINERS = (list, dict, set, tuple, bytearray, collections.deque)


class Order(NamedTuple):
    """An order, which is known by its city."""

    city: int
    placed: float
    pickup: int | None
    ready: float
    service: float


def _plain(value: Any) -> Any:
    """Lets NumPy's numbers and arrays pass for JSON's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} is no JSON value")


_encode = json.JSONEncoder(separators=(",", ":"), default=_plain).encode
_decode = json.JSONDecoder().raw_decode


def _span(seconds: float) -> float:
    if not seconds >= 0:
        raise ValueError(f"{seconds} seconds is no span of time")
    return float(min(seconds, _FOR_EVER))


class _Agent:
    """What salesmen and the central authority have in common."""

    id: int
    now: float
    """When he began to think."""
    salesmen: int
    """How many there are, on shift or not."""
    latency: float
    loading: float
    patience: float
    heartbeat: float | None
    """How often to speak without news; None in a day without faults."""
    _mtsp: _Host

    def on_start(self) -> None:
        """Called first."""

    def on_order(self, order: Order) -> None:
        """He hears of an order."""

    def on_message(self, sender: int, body: Any) -> None:
        """A message arrives, with his own copy of the body."""

    def on_timer(self, name: Any) -> None:
        """A timer that he set is due."""

    def send(self, to: int, body: Any) -> None:
        """Sends any JSON value to one agent. It arrives one latency later, or never."""
        self._mtsp.act(self, "send", to, body)

    def broadcast(self, body: Any) -> None:
        """Sends it to all the others, as one message."""
        self._mtsp.act(self, "broadcast", body)

    def after(self, seconds: float, name: Any) -> None:
        """Has on_timer(name) called that long after this thinking ends. Nothing cancels it."""
        self._mtsp.act(self, "after", _span(seconds), self._mtsp.keep_name(name))

    def charge(self, seconds: float) -> None:
        """Adds to this reaction's thinking time."""
        self._mtsp.act(self, "charge", _span(seconds))

    def distance(self, a: int, b: int) -> float:
        """From city a to city b."""
        rows = self._mtsp.distances
        if 0 <= a < len(rows) > b >= 0:
            return rows[a][b]
        raise IndexError(f"no distance from {a} to {b}: the cities are 0 to {len(rows) - 1}")


class Authority(_Agent):
    """The central authority, who has no vehicle."""


class Salesman(_Agent):
    """A salesman, who sees his vehicle as it is when he begins to think."""

    place: int
    free_at: float
    """He is next free at `place` at this time, at the earliest now."""
    trips: list[list[int]]
    """His list, without the trips that he has taken."""
    speed: float
    """In units of distance an hour."""
    capacity: float
    """The most orders a trip: an int, or infinite."""
    off: float
    """The end of his shift, or infinite."""

    def on_progress(self, what: str, orders: list[int]) -> None:
        """"left" or "taken" with the trip's cities, "gone" with those struck, "idle" with none."""

    def drive(self, trips: Sequence[Sequence[int]]) -> None:
        """Sets his list. A trip is orders of one pickup, a lone order, or a city to drive to."""
        self._mtsp.act(self, "drive", trips)


def _read_distances(path: str, cities: int) -> list[Sequence[float]]:
    """Mapped at once, since a page fault in a handler would be charged."""
    flags = mmap.MAP_SHARED | getattr(mmap, "MAP_POPULATE", 0)
    with open(path, "rb") as file:
        cells: Any = memoryview(mmap.mmap(file.fileno(), 0, flags, mmap.PROT_READ)).cast("d")
    return [cells[city * cities:(city + 1) * cities] for city in range(cities)]


class _Helpers:
    """Measures the CPU time of the program's other threads, and of the processes that it starts."""

    def __init__(self) -> None:
        self.family = {str(os.getpid()): True}  # whether each process is this or stems from it
        self.has_children = False
        self.children = self.charged = 0
        self.news(True)

    def news(self, may_have_forked: bool) -> int:
        """The nanoseconds since the last call."""
        if may_have_forked or self.has_children:
            ended = resource.getrusage(resource.RUSAGE_CHILDREN)
            self.children = round((ended.ru_utime + ended.ru_stime) * 1e9) + self.living_children()
        # Under `ulimit -t` the process's clock lags until the thread's has been read.
        used = self.children - thread_time_ns() + process_time_ns()
        before, self.charged = self.charged, max(self.charged, used)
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


def _members(kind: type) -> dict[str, Any]:
    """What the author's classes define, inherited or not."""
    return {name: value for base in reversed(kind.__mro__) if base.__module__ != __name__
            for name, value in vars(base).items() if not name.endswith("__")}


def _own_containers(kind: type) -> dict[str, Any]:
    """Copies of those in the class's body, through which agents would share all for free."""
    copies: dict[int, Any] = {}

    def own(value: Any) -> Any:
        try:
            return copy.deepcopy(value, copies)
        except (TypeError, RuntimeError):  # It holds something like a file or a lock.
            return copy.copy(value)

    return {name: own(value) for name, value in _members(kind).items()
            if isinstance(value, _CONTAINERS)}


def _check_handlers(kind: type) -> None:
    """Objects to a method that looks like a handler, is none, and is not used by its author."""
    members = _members(kind)
    handlers = [name for name in dir(Salesman if issubclass(kind, Salesman) else Authority)
                if name.startswith("on_")]
    files = {value.__code__.co_filename for value in members.values() if hasattr(value, "__code__")}
    for name in members:
        if name in handlers or not re.match("[oO]n", name) or not callable(members[name]):
            continue
        source = "".join(line for file in files for line in linecache.getlines(file))
        if re.search(rf"""([.'"]|= *){name}\b""", source):
            continue
        meant = get_close_matches(name.lower(), set(handlers) - set(members), 1, 0.8)
        complaint = f"{kind.__name__}.{name} is no handler, and nothing calls it"
        builds_names = re.search(r"""['"]on_['"{%]""", source)
        if meant and not builds_names:
            raise TypeError(f"{complaint}; did you mean {meant[0]}?")
        if meant or name.startswith("on_") and not builds_names:
            print(f"sim: warning: {complaint} by name; the handlers are {', '.join(handlers)}",
                  file=sys.stderr)


class _Host:
    """Holds a run's agents, and turns each stimulus into a reply."""

    def __init__(self, greeting: Any, salesman: type[Salesman], authority: type[Authority] | None):
        self.distances = _read_distances(greeting["distances"], greeting["cities"])
        self.thinker: _Agent | None = None
        self.actions: list[str] = []
        self.thread = threading.get_ident()
        self.encoding_cpu = 0
        self.names: dict[int, Any] = {}
        self.timers_set = 0
        known = {key: greeting[key] for key in ("latency", "loading", "patience", "heartbeat")}
        known.update(salesmen=len(greeting["fleet"]), now=0.0, _mtsp=self)
        self.agents = {CA: self.make(authority, id=CA, **known)} if authority else {}
        for number, vehicle in enumerate(greeting["fleet"]):
            own = {key: math.inf if value is None else value for key, value in vehicle.items()}
            self.agents[number] = self.make(salesman, id=number, trips=[], **own, **known)
        self.helpers = _Helpers()

    @staticmethod
    def make(kind: Any, **attributes: Any) -> Any:
        """In two steps, so that an author's __init__ can read them and need not call ours."""
        agent = kind.__new__(kind)
        vars(agent).update(_own_containers(kind), **attributes)
        agent.__init__()
        return agent

    def keep_name(self, name: Any) -> int:
        self.timers_set += 1
        self.names[self.timers_set] = name
        return self.timers_set

    def act(self, agent: _Agent, *action: Any) -> None:
        """Encodes it now, as the author may go on to change what he passed."""
        began = thread_time_ns()
        if agent is not self.thinker:
            raise RuntimeError(f"an agent can {action[0]} only in his own handlers")
        if action[0] in ("send", "broadcast"):
            # As text, a body keeps what other readers of JSON lose, such as infinite numbers.
            action = (*action[:-1], _encode(action[-1]))
        self.actions.append(_encode(action))
        if threading.get_ident() == self.thread:
            self.encoding_cpu += thread_time_ns() - began

    def handler_for(self, stimulus: Any) -> tuple[Any, tuple[Any, ...]]:
        agent = self.thinker = self.agents[stimulus["agent"]]
        agent.now = stimulus["now"]
        if "trips" in stimulus:
            agent.place = stimulus["place"]
            agent.free_at = stimulus["free_at"]
            agent.trips = stimulus["trips"]
        what = stimulus["what"]
        if what == "message":
            return agent.on_message, (stimulus["sender"], _decode(stimulus["body"])[0])
        if what == "order":
            return agent.on_order, (Order(**stimulus["order"]),)
        if what == "timer":
            return agent.on_timer, (self.names.pop(stimulus["name"]),)
        if what == "start":
            return agent.on_start, ()
        return agent.on_progress, (what, stimulus["orders"])

    def react(self, stimulus: Any) -> bytes:
        handler, arguments = self.handler_for(stimulus)
        self.encoding_cpu = 0
        began = thread_time_ns()
        handler(*arguments)
        cpu = thread_time_ns() - began - self.encoding_cpu
        self.thinker = None
        cpu += self.helpers.news(cpu > _LEAST_CPU_OF_A_CHILD)
        if not self.actions:
            return b'{"cpu":%de-9}\n' % cpu
        actions, self.actions = self.actions, []
        return b'{"cpu":%de-9,"do":[%b]}\n' % (cpu, ",".join(actions).encode())


def _take_pipes() -> tuple[TextIO, BinaryIO]:
    """Keeps sim's pipes from the author's code, whose prints go to standard error from now on."""
    pipes = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    return pipes


def _die_of(error: BaseException) -> None:
    """Prints the author's part of the traceback, and does not wait for his threads."""
    report = traceback.TracebackException.from_exception(error)
    frames = itertools.dropwhile(lambda frame: frame.filename == __file__, report.stack)
    report.stack[:] = itertools.takewhile(lambda frame: frame.filename != __file__, frames)
    print("".join(report.format()), end="", file=sys.__stderr__, flush=True)
    os._exit(1)


def _die_of_unheard_exceptions() -> None:
    """Python only prints those of threads, and of functions that `atexit` calls."""
    def hook(report: Any) -> None:
        if report.exc_value and not isinstance(report.exc_value, SystemExit):
            _die_of(report.exc_value)

    usual = sys.unraisablehook
    sys.unraisablehook = lambda report: (hook if "atexit" in str(report.err_msg) else usual)(report)
    if getattr(threading.excepthook, "__module__", None) == "_thread":
        threading.excepthook = hook


def run(salesman: type[Salesman], authority: type[Authority] | None = None) -> None:
    """Makes an object for each agent, without arguments, and serves them until the day ends."""
    for kind, base in (salesman, Salesman), (authority or Authority, Authority):
        if not (isinstance(kind, type) and issubclass(kind, base)):
            raise TypeError(f"run needs a subclass of {base.__name__}, not {kind!r}")
        _check_handlers(kind)
    stimuli, replies = _take_pipes()
    greeting = "" if stimuli.isatty() else stimuli.readline()
    if not greeting:
        sys.exit(f"This is a mechanism. Try: sim run --day 4h --mech {sys.argv[0]}")
    _die_of_unheard_exceptions()
    try:
        host = _Host(json.loads(greeting), salesman, authority)
        answer = _encode({"version": _VERSION, "authority": authority is not None})
        # The first line end closes whatever the author printed before.
        replies.write(f"\n{answer}\n".encode())
        replies.flush()
        for line in stimuli:
            replies.write(host.react(_decode(line)[0]))
            replies.flush()
    except Exception as error:
        _die_of(error)
    finally:
        stimuli.close()
        replies.close()
