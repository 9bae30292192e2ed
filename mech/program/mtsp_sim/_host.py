"""The program's end of the protocol, which docs/new-mechanism.md describes."""
from __future__ import annotations

import functools
import json
import math
import mmap
import os
import threading
from random import Random
from time import thread_time_ns
from types import MethodType
from typing import Any, Callable, Sequence

from ._agents import CA, Order, Pooled, Stop
from ._classes import free_names, handles_end, own_containers
from ._cpu import Helpers

_VERSION = 1
_LEAST_CPU_OF_A_HELPER = 20_000  # nanoseconds: a quicker handler has started no process or thread
_MOST_ACTIONS_A_LINE = 10_000
_MOST_KEPT_DISTANCES = 1 << 19
_READ_SIZE = 1 << 16


def _plain(value: Any) -> Any:
    """Lets NumPy's numbers and arrays pass for JSON's."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} is no JSON value")


encode = json.JSONEncoder(separators=(",", ":"), default=_plain).encode
_decode = json.JSONDecoder().raw_decode


def _read_table(path: str | None, width: int) -> list[Sequence[float]]:
    """Mapped at once, since a page fault in a handler would be charged."""
    if not path:
        return []
    flags = mmap.MAP_SHARED | getattr(mmap, "MAP_POPULATE", 0)
    with open(path, "rb") as file:
        cells: Any = memoryview(mmap.mmap(file.fileno(), 0, flags, mmap.PROT_READ)).cast("d")
    return [cells[first:first + width] for first in range(0, len(cells), width)]


def _noting(method: Any, reads_all: bool) -> Any:
    def read(self: _Params, *arguments: Any) -> Any:
        self.unread.difference_update(list(self.unread) if reads_all else arguments[:1])
        return method(self, *arguments)
    return read


class _Params(dict):  # type: ignore
    """Strikes each parameter that is read from a set that all agents share."""

    unread: set[str]

    __getitem__, get, pop, setdefault, __contains__ = (_noting(method, False) for method in (
        dict.__getitem__, dict.get, dict.pop, dict.setdefault, dict.__contains__))
    __iter__, items, values = (_noting(method, True) for method in (
        dict.__iter__, dict.items, dict.values))

    def __missing__(self, name: str) -> None:
        raise KeyError(f"no parameter {name}: give --param {name}=VALUE, or use params.get")


class Hangup(BaseException):
    """sim has ended the run."""


class Line:
    """Lines of JSON from sim and back, on two descriptors."""

    def __init__(self, inlet: int, outlet: int):
        self.inlet, self.outlet = inlet, outlet
        self.order_text = ""
        self.order: Any = None

    def hear(self) -> Any:
        """sim never sends a second line before it has a reply."""
        text = os.read(self.inlet, _READ_SIZE)
        while not text.endswith(b"\n"):
            more = os.read(self.inlet, _READ_SIZE)
            if not more:
                raise Hangup
            text += more
        head, _, order = text.decode().partition(',"order":{"city":')
        if not order:
            return _decode(head)[0]
        # The agents hear of an order one after another, so it is decoded once.
        if order != self.order_text:
            told = _decode('{"city":' + order)[0]
            self.order_text, self.order = order, ([told.pop(key) for key in Order._fields], told)
        return _decode(head + "}")[0]

    def say(self, text: bytes) -> None:
        try:
            while text:
                text = text[os.write(self.outlet, text):]
        except BrokenPipeError:
            raise Hangup from None


class Host:
    """Holds a run's agents, and turns each stimulus into a reply."""

    def __init__(self, line: Line, greeting: Any, salesman: type, authority: type | None):
        self.line, self.greeting = line, greeting
        self.distances = _read_table(greeting["distances"], greeting["cities"])
        self.sites: int = greeting["sites"]
        self.coordinates = _read_table(greeting["coordinates"], self.sites)
        self.asked_distance = functools.lru_cache(_MOST_KEPT_DISTANCES)(self.ask_distance)
        self.leg_rounding: int = round(greeting["settings"]["leg_rounding_s"] * 1e9) or 1
        self.unread = set(greeting["params"])
        self.thinker: Any = None
        self.stimulus: Any = {}
        self.actions: list[str] = []
        self.thread = threading.get_ident()
        self.began = 0  # the thread's clock as the handler began, plus what is not charged
        self.names: dict[int, Any] = {}
        self.timers_set = 0
        self.agents: dict[int, Any] = {}
        if authority:
            self.make(authority, {CA: {}})
        self.make(salesman, dict(enumerate(greeting["fleet"])))
        self.ending_kinds = {kind for kind in (salesman, authority) if kind and handles_end(kind)}
        self.unstarted, self.unended = set(self.agents), set(self.agents)

    def make(self, kind: Any, vehicles: dict[int, Any]) -> None:
        """In two steps, so that an author's __init__ can read them and need not call ours."""
        greeting, free = self.greeting, free_names(kind)
        known = {key: greeting[key] for key in ("latency", "loading", "patience", "heartbeat")}
        known.update(salesmen=len(greeting["fleet"]), now=0.0, _mtsp=self)
        for name in free.keys() & {"stops", "load"}:
            setattr(kind, name, Pooled(name))
            del free[name]
        for number, vehicle in vehicles.items():
            agent = self.agents[number] = kind.__new__(kind)
            params = _Params(greeting["params"])
            params.unread = self.unread
            bench = {"params": params, "settings": dict(greeting["settings"]),
                     "random": Random(f"{greeting['seed']} {number}"),
                     "extra": vehicle.pop("extra", {}), "wage": vehicle.pop("wage", None)}
            own = {key: math.inf if value is None else value for key, value in vehicle.items()}
            vars(agent).update(own_containers(kind), id=number, **known,
                               **({"trips": [], **own} if own else {}))
            vars(agent).update({name: MethodType(method, agent) if method else bench[name]
                                for name, method in free.items()}, _mtsp_vehicle=vehicle,
                               _mtsp_pooled={"stops": [], "load": []})
            agent.__init__()

    def vehicle_of(self, agent: Any) -> dict[str, Any]:
        news = self.stimulus if agent is self.thinker else {}
        state = {**agent._mtsp_vehicle, **news}
        return {key: state[key] for key in ("place", "free_at", "arrived", "speed", "capacity",
                                            "off", "load") if key in state}

    def keep_name(self, name: Any) -> int:
        self.timers_set += 1
        self.names[self.timers_set] = name
        return self.timers_set

    def act(self, agent: Any, *action: Any) -> None:
        """Encodes it now, as the author may go on to change what he passed."""
        began = thread_time_ns()
        if agent is not self.thinker:
            raise RuntimeError(f"an agent can {action[0]} only in his own handlers")
        if action[0] in ("send", "broadcast"):
            # As text, a body keeps what other readers of JSON lose, such as infinite numbers.
            action = (*action[:-1], encode(action[-1]))
        self.actions.append(encode(action))
        if threading.get_ident() == self.thread:
            self.began += thread_time_ns() - began
            if action[0] == "record" and len(self.actions) >= _MOST_ACTIONS_A_LINE:
                self.ask(agent, "position")  # Any question lets sim take them, or refuse a flood.

    def ask(self, agent: Any, *question: Any) -> Any:
        """The handler's clock stands still until sim has answered."""
        now = thread_time_ns()
        if agent is not self.thinker or threading.get_ident() != self.thread:
            raise RuntimeError(f"an agent can call {question[0]} only in his own handlers")
        self.reply(now, b',"ask":%b' % encode(question).encode())
        answer = self.line.hear()["answer"]
        self.began = thread_time_ns()
        return answer

    def ask_distance(self, a: int, b: int) -> float:
        if not 0 <= a < self.sites > b >= 0:
            raise IndexError(f"no distance from {a} to {b}: the cities are 0 to {self.sites - 1}")
        if self.thinker is None or threading.get_ident() != self.thread:
            raise RuntimeError("beyond 10,000 cities, and for a node, only a handler can call "
                               "distance, in its own thread")
        return float(self.ask(self.thinker, "distance", a, b))

    def reply(self, now: int, rest: bytes = b"") -> None:
        cpu = now - self.began
        if cpu > _LEAST_CPU_OF_A_HELPER or now > self.helpers.due:
            cpu += self.helpers.news(cpu > _LEAST_CPU_OF_A_HELPER, now)
        if self.actions:
            rest += b',"do":[%b]' % ",".join(self.actions).encode()
            self.actions.clear()
        self.line.say(b'{"cpu":%de-9%b}\n' % (cpu, rest))

    def end(self, number: int) -> None:
        agent = self.agents[number]
        if type(agent) in self.ending_kinds:
            if number in self.unstarted:
                agent.on_start()
            agent.on_end()
        self.unended.remove(number)
        for name in () if self.unended else sorted(self.unread):
            self.act(agent, "warn", f"the parameter '{name}' was never read from self.params")

    def handler_for(self, stimulus: Any) -> tuple[Callable[..., None], tuple[Any, ...]]:
        agent = self.thinker = self.agents[stimulus["agent"]]
        agent.now = stimulus["now"]
        if "trips" in stimulus:
            agent.trips = stimulus["trips"]
        if "place" in stimulus:
            agent.place = stimulus["place"]
            agent.free_at = stimulus["free_at"]
            if "stops" in stimulus:
                agent._mtsp_pooled = {"stops": list(map(Stop._make, stimulus["stops"])),
                                      "load": list(stimulus["load"])}
        what = stimulus["what"]
        if what == "message":
            return agent.on_message, (stimulus["sender"], _decode(stimulus["body"])[0])
        if what == "order":
            values, more = self.line.order
            order = tuple.__new__(Order, values)
            order.__dict__ = {**more, "extra": {**more.get("extra", {})}}
            return agent.on_order, (order,)
        if what == "timer":
            return agent.on_timer, (self.names.pop(stimulus["name"]),)
        if what == "start":
            self.unstarted.remove(stimulus["agent"])
            return agent.on_start, ()
        if what == "end":
            return self.end, (stimulus["agent"],)
        return agent.on_progress, (what, stimulus["orders"])

    def serve(self, planner: bool, counts_children: bool) -> None:
        """Until sim hangs up."""
        self.helpers = Helpers(counts_children)
        nature = {"version": _VERSION, "authority": CA in self.agents, "planner": bool(planner),
                  "end": True}
        try:
            # The first line end closes whatever the author printed before.
            self.line.say(f"\n{encode(nature)}\n".encode())
            while True:
                self.stimulus = self.line.hear()
                handler, arguments = self.handler_for(self.stimulus)
                self.began = thread_time_ns()
                handler(*arguments)
                now = thread_time_ns()
                self.thinker = None
                self.reply(now)
        except Hangup:
            pass
