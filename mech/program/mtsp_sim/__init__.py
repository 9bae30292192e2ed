"""Write a mechanism for mtsp-sim: subclass Salesman, perhaps Authority too, and call run.

    sim run --day 4h --mech ./yours.py

An agent reacts to one stimulus at a time. What a handler does takes effect when its thinking ends.
Times are seconds. All agents share one process: keep them from reading each other's state.
"""
from __future__ import annotations

import sys

# The author's folder comes last meanwhile, since his file may be called token.py or resource.py.
sys.path.append(sys.path.pop(0))
try:
    import io
    import itertools
    import os
    import threading
    import traceback
    from types import SimpleNamespace
    from typing import TYPE_CHECKING, Any

    from ._agents import CA, Authority, Order, Salesman, deliver, fetch
    from ._classes import check as _check
    from ._host import Hangup as _Hangup, Host as _Host, Line as _Line
finally:
    sys.path.insert(0, sys.path.pop())

__all__ = ["CA", "Authority", "Order", "Salesman", "run", "simulate", "fetch", "deliver"]

if not TYPE_CHECKING:
    _PUBLIC = globals().pop("__all__")

    def __getattr__(name: str) -> list[str]:
        """Keeps `import *` from replacing the importer's own things with our newer names."""
        if name != "__all__":
            raise AttributeError(f"module 'mtsp_sim' has no attribute '{name}'")
        taken = sys._getframe(1).f_globals.keys() & {"simulate", "fetch", "deliver"}
        return [public for public in _PUBLIC if public not in taken]


def _take_pipes() -> _Line:
    """Keeps sim's pipes from the author's code, whose prints go to standard error from now on."""
    line = _Line(os.dup(0), os.dup(1))
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)
    return line


def _die_of(error: BaseException) -> None:
    """Prints the author's part of the traceback, and does not wait for his threads."""
    report = traceback.TracebackException.from_exception(error)
    ours = os.path.dirname(__file__) + "/"
    frames = itertools.dropwhile(lambda frame: frame.filename.startswith(ours), report.stack)
    report.stack[:] = itertools.takewhile(lambda frame: not frame.filename.startswith(ours), frames)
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


def run(salesman: type[Salesman], authority: type[Authority] | None = None, *,
        planner: bool = False) -> None:
    """Makes an object for each agent, without arguments, and serves them until the run ends.

    A planner is for the paper's problem, which has no day.
    """
    _check(salesman, authority)
    if "MTSP_SIM_WATCH" not in os.environ:
        if sys._getframe(1).f_globals.get("__name__") != "__main__":
            return  # Its classes are being imported, as for simulate.
        sys.exit(f"This is a mechanism. Try: sim run {'' if planner else '--day 4h '}"
                 f"--mech {sys.argv[0]}")
    line = _take_pipes()
    _die_of_unheard_exceptions()
    try:
        _Host(line, line.hear(), salesman, authority).serve(planner, counts_children=True)
    except _Hangup:
        pass
    except Exception as error:
        _die_of(error)
    finally:
        os.close(line.inlet)
        os.close(line.outlet)


class Result(SimpleNamespace):
    """The columns of the view `runs`, and the run's rows of four more views."""

    visits: list[dict[str, Any]]
    legs: list[dict[str, Any]]
    fleet: list[dict[str, Any]]
    records: list[dict[str, Any]]


def simulate(salesman: type[Salesman] | str, authority: type[Authority] | None = None, *,
             planner: bool = False, **options: Any) -> Result:
    """Runs these classes in this process, or the built-in mechanism of that name.

    The options are those of `sim run`, with underscores, and `params` is a dict. Nothing is stored
    unless `db` is given.
    """
    from ._simulation import results  # A mechanism would load it in vain.
    return Result(**results(salesman, authority, planner, options))
