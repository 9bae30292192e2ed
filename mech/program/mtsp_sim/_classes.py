"""Looking into an author's classes: what they define, and which names they use for themselves."""
from __future__ import annotations

import collections
import copy
import linecache
import re
import sys
from difflib import get_close_matches
from typing import Any

from ._agents import Authority, Bench, Salesman, SalesmansBench

_CONTAINERS = (list, dict, set, tuple, bytearray, collections.deque)
_BUILDS_NAMES = r"""['"]on_['"{%]"""


def _members(kind: type) -> dict[str, Any]:
    """What the author's classes define, inherited or not."""
    return {name: value for base in reversed(kind.__mro__) if base.__module__ != Bench.__module__
            for name, value in vars(base).items() if not name.endswith("__")}


def source_of(kind: type) -> str:
    """The text of the files that define its methods."""
    files = {value.__code__.co_filename for value in _members(kind).values()
             if hasattr(value, "__code__")}
    return "".join(line for file in sorted(files) for line in linecache.getlines(file))


def own_containers(kind: type) -> dict[str, Any]:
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
    for name in members:
        if name in handlers or not re.match("[oO]n", name) or not callable(members[name]):
            continue
        source = source_of(kind)
        if re.search(rf"""([.'"]|= *){name}\b""", source):
            continue
        meant = get_close_matches(name.lower(), set(handlers) - {"on_end", *members}, 1, 0.8)
        complaint = f"{kind.__name__}.{name} is no handler, and nothing calls it"
        builds_names = re.search(_BUILDS_NAMES, source)
        if meant and not builds_names:
            raise TypeError(f"{complaint}; did you mean {meant[0]}?")
        if meant or name.startswith("on_") and not builds_names:
            print(f"sim: warning: {complaint} by name; the handlers are {', '.join(handlers)}",
                  file=sys.stderr)


def check(salesman: Any, authority: Any) -> None:
    for kind, base in (salesman, Salesman), (authority or Authority, Authority):
        if not (isinstance(kind, type) and issubclass(kind, base)):
            raise TypeError(f"a mechanism needs a subclass of {base.__name__}, not {kind!r}")
        _check_handlers(kind)


def free_names(kind: type) -> dict[str, Any]:
    """The bench's names that the class neither has nor sets on finding them missing.

    Each has its function, or None for a value.
    """
    source = source_of(kind)
    probed = re.findall(r"""(?:has|get)attr\(\w+, *['"](\w+)""", source)
    benches = (Bench, SalesmansBench) if issubclass(kind, Salesman) else (Bench,)
    return {name: vars(bench).get(name) for bench in benches
            for name in (*bench.__annotations__, *vars(bench))
            if not name.startswith("_") and not hasattr(kind, name)
            and not (name in probed and re.search(rf"\.{name} *=[^=]", source))}


def handles_end(kind: type) -> bool:
    """Whether its on_end is the handler, and no older method that its author calls himself."""
    code = getattr(_members(kind).get("on_end"), "__code__", None)
    if not code or code.co_argcount > 1:
        return False
    source = source_of(kind)
    is_called = re.search(r"(self\.|[:=,(] *)on_end\b", source) or (
        "getattr(" in source and re.search(_BUILDS_NAMES + r"""|['"]on_end['"]""", source))
    return not is_called or "record" in code.co_names and "record" in free_names(kind)
