"""The classes from which an author derives his own."""
from __future__ import annotations

import math
from random import Random
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Iterable, Mapping, NamedTuple, Sequence, Union

if TYPE_CHECKING:
    from ._host import Host

CA = -1
"""The central authority's id. Salesmen count from 0."""

Trips = Sequence[Sequence[Union[int, str]]]
"""Each item is a trip, which is a list of cities, or with pooling also a stop."""

_FOR_EVER = 1e9


class _Order(NamedTuple):
    city: int
    placed: float
    pickup: int | None
    ready: float
    service: float


class Order(_Order):
    """An order, which is known by its city. It unpacks into its first five values."""

    promised: float | None = None
    deadline: float = math.inf
    size: int = 1
    extra: Mapping[str, Any] = MappingProxyType({})
    """The other columns of its row, by heading."""


class Stop(NamedTuple):
    kind: str
    """"fetch", "deliver", or "drive" for a bare drive."""
    city: int


def fetch(city: int) -> Stop:
    """The stop at which he takes that order on board."""
    return Stop("fetch", city)


def deliver(city: int) -> Stop:
    """The stop at which he delivers it."""
    return Stop("deliver", city)


class Pooled:
    """An attribute that follows each stimulus, unless its agent sets his own by that name."""

    def __init__(self, name: str):
        self.name = name

    def __get__(self, agent: Any, kind: type) -> Any:
        if agent is None or agent._mtsp.greeting["settings"].get("pooling") != "on":
            raise AttributeError(f"a salesman has no {self.name} without --pooling on")
        return agent._mtsp_pooled[self.name]


def _span(seconds: float) -> float:
    if not seconds >= 0:
        raise ValueError(f"{seconds} seconds is no span of time")
    return float(min(seconds, _FOR_EVER))


class Bench:
    """Names that came with version 1.3.0. An agent gets those that his author has left free."""

    params: dict[str, Any]
    """From --param NAME=VALUE."""
    settings: dict[str, Any]
    """Named as the columns of the view `runs`."""
    random: Random
    """His own generator, seeded by the instance, the repeat and his id."""
    _mtsp: Host

    def xy(self, city: int) -> tuple[float, float] | None:
        """The coordinates of a city or a node, if it has any."""
        if not 0 <= city < self._mtsp.sites:
            raise IndexError(f"there is no city {city}")
        axes = self._mtsp.coordinates
        return (axes[0][city], axes[1][city]) if axes else None

    def travel_time(self, a: int, b: int, speed: float | None = None) -> float:
        """The time that he expects to need, with the rounding. The CA must give a speed."""
        speed = getattr(self, "speed", 0) if speed is None else speed
        if not speed:
            raise ValueError("travel_time needs a speed, which the CA and planners must give")
        time = int(Agent.distance(self, a, b) / speed * 3600e9 + 0.5)  # type: ignore
        return (time + -time % self._mtsp.leg_rounding) / 1e9

    def record(self, name: str, value: float) -> None:
        """Stores a number with the agent and the time, in the view `records`."""
        if not hasattr(value, "__float__") or not math.isfinite(value):
            raise ValueError(f"the record {name!r} is {value!r}, which is no finite number")
        self._mtsp.act(self, "record", name, float(value))

    def solve_route(self, cities: Iterable[int]) -> tuple[list[int], float]:
        """The shortest round trip from the first of these: the cities in order, and its length."""
        route, length = self._mtsp.ask(self, "solve_route", list(cities))
        return route, length

    def solve_schedule(self, vehicles: Iterable[Any], cities: Iterable[int],
                       lists: Iterable[Trips] | None = None) -> list[list[Any]]:
        """A list for each vehicle(), for these placed orders, starting from `lists`.

        It is of trips, or with pooling of stops.
        """
        fleet = list(vehicles)
        given = [[] for _ in fleet] if lists is None else list(lists)
        found: list[Any] = self._mtsp.ask(self, "solve_schedule", fleet, list(cities), given)
        return [[Stop(*item) if isinstance(item[0], str) else item for item in items]
                for items in found]


class SalesmansBench(Bench):
    extra: dict[str, Any]
    """The other columns of his row in --fleet, by heading."""
    wage: float | None
    """What an hour of work costs him; None without --wage."""
    stops: list[Stop]
    """With pooling, his list."""
    load: list[int]
    """With pooling, the orders on board, in the order of fetching."""

    def dislike(self, city: int) -> float:
        """With --wage, how much he dislikes that order, in money."""
        return float(self._mtsp.ask(self, "dislike", city))

    def earn(self, city: int, price: float) -> None:
        """With --wage, his pay for that order if he takes it. All are then paid only so."""
        if not hasattr(price, "__float__") or not math.isfinite(price):
            raise ValueError(f"the price of order {city} is {price!r}, which is no finite number")
        self._mtsp.act(self, "earn", city, float(price))

    def position(self) -> tuple[float, float] | None:
        """Where he is now, if the cities have coordinates."""
        at = self._mtsp.ask(self, "position") if self is self._mtsp.thinker else None
        return (at[0], at[1]) if at else Bench.xy(self, self._mtsp.vehicle_of(self)["place"])

    def vehicle(self) -> dict[str, Any]:
        """His state, as a JSON value for solve_schedule."""
        return self._mtsp.vehicle_of(self)


# Only for a type checker do agents inherit them.
if TYPE_CHECKING:
    _Bench = Bench
    _SalesmansBench = SalesmansBench
else:
    _Bench, _SalesmansBench = object, type("_SalesmansBench", (), {})


class Agent(_Bench):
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
    _mtsp: Host

    def on_start(self) -> None:
        """Called first."""

    def on_order(self, order: Order) -> None:
        """He hears of an order."""

    def on_message(self, sender: int, body: Any) -> None:
        """A message arrives, with his own copy of the body."""

    def on_timer(self, name: Any) -> None:
        """A timer that he set is due."""

    def on_end(self) -> None:
        """Called last. It may record, and is not charged."""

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
        """From a to b, which are cities, or on roads also nodes."""
        rows = self._mtsp.distances
        if 0 <= a < len(rows) > b >= 0:
            return rows[a][b]
        return self._mtsp.asked_distance(a, b)


class Authority(Agent):
    """The central authority, who has no vehicle."""


class Salesman(Agent, _SalesmansBench):
    """A salesman, who sees his vehicle as it is when he begins to think."""

    place: int
    free_at: float
    """He is next free at `place` at this time, at the earliest now."""
    trips: list[list[int]]
    """His list, without the trips that he has taken, or with pooling those that he has delivered.

    A planner's route, one city a trip.
    """
    speed: float
    """In units of distance an hour."""
    capacity: float
    """The most orders a trip: an int, or infinite."""
    off: float
    """The end of his shift, or infinite."""

    def on_progress(self, what: str, orders: list[int]) -> None:
        """"left" or "taken" with the trip's cities, "gone" with those struck, "idle" with none."""

    def drive(self, trips: Trips) -> None:
        """Sets his list. A trip is orders of one pickup, a lone order, or a city to drive to.

        With pooling, stops may stand among the trips. For a planner it proposes a route.
        """
        self._mtsp.act(self, "drive", trips)
