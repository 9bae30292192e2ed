"""Tells sim what a program depends on, in the notes that dependencies.h describes.

Python imports a module of this name before any program, so this also sees what comes before
`import mtsp_sim`, and the Python processes that a program starts.
"""
from __future__ import annotations

import os
import sys
import time
from importlib.machinery import PathFinder
from types import FrameType
from typing import Any, Callable, Iterator

FILES_CLOCK = 5  # Linux's CLOCK_REALTIME_COARSE
HOME = os.path.dirname(__file__)
NOT_THE_USERS = (HOME + "/", os.path.dirname(os.__file__) + "/",
                 "/dev/fd/", "/dev/std", "/etc/", "/proc/", "/sys/")
# They differ between the tasks of one sweep.
PASSING_VARIABLES = ("SLURM_", "TMPDIR=")
# They ask on behalf of their callers.
GO_BETWEENS = {__name__, "os", "posixpath", "collections.abc", "_collections_abc", "importlib",
               "importlib._bootstrap"}


def is_users(path: str) -> bool:
    return not (path.startswith((*NOT_THE_USERS, "<frozen"))
                or "/site-packages" in path or "/dist-packages" in path)


def asking_user() -> FrameType | None:
    """The frame that asks, unless it is a library's."""
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__") in GO_BETWEENS:
        frame = frame.f_back
    return frame if frame and is_users(frame.f_code.co_filename) else None


class Watch:
    """Hears of files through Python's audit events, and of modules as the first of its finders."""

    def __init__(self, pipe: str, folder: str):
        self.pipe = os.open(pipe, os.O_WRONLY)
        self.start = os.readlink(pipe.split("/fd/")[0] + "/cwd")
        self.folder = folder
        self.told: set[str] = set()
        self.made_folders: tuple[str, ...] = ()
        self.exists, self.stat = os.access, os.stat
        self.started_another = 0  # when it last started a program, if ever

    def tell(self, kind: str, name: str) -> None:
        note = f"{kind} {name}"
        if kind == "made":
            self.told -= {note, f"file {name}", f"path {name}"}
        if note not in self.told and "\0" not in note:
            self.told.add(note)
            os.write(self.pipe, os.fsencode(note) + b"\0")

    def see(self, kind: str, path: Any) -> None:
        if not isinstance(path, (str, bytes, os.PathLike)):
            return
        given = os.fsdecode(path)
        whole = os.path.abspath(given)
        if not is_users(whole) or (whole + "/").startswith(self.made_folders):
            return
        is_relative = not os.path.isabs(given) and os.getcwd() == self.start
        # What it writes under one name, it may read under the other.
        if is_relative or kind in ("made", "rewrote"):
            self.tell(kind, "./" + os.path.relpath(whole, self.start))
        if not is_relative or kind in ("made", "rewrote"):
            is_far = os.path.commonpath([whole, self.folder]) == "/"
            self.tell(kind, whole if is_far else os.path.relpath(whole, self.folder))

    def see_write(self, path: Any) -> None:
        if not isinstance(path, int):
            self.see("rewrote" if self.exists(path, os.F_OK) else "made", path)

    def see_open(self, path: Any, flags: int) -> None:
        # Python's cache would hide the source, and misses an edit within the same second.
        if f".{sys.implementation.cache_tag}." in str(path) and is_users(str(path)):
            raise OSError("a program's own modules are not cached")
        if flags & (os.O_WRONLY | os.O_RDWR):
            self.see_write(path)
            return
        # What another program writes cannot be seen, as with a solver's file of answers.
        if (self.started_another and not isinstance(path, int) and self.exists(path, os.F_OK)
                and self.stat(path).st_mtime_ns >= self.started_another):
            self.see("rewrote", path)
        self.see("file", path)

    def hear(self, event: str, values: tuple[Any, ...]) -> None:
        if event == "open":
            self.see_open(values[0], values[2])
        elif event == "import" or event == "ctypes.dlopen":
            self.see("file", values[event == "import"])
        elif event.startswith(("os.", "glob.glob", "pathlib.Path.", "subprocess.", "sqlite3.")):
            self.hear_rare(event, values)

    def hear_rare(self, event: str, values: tuple[Any, ...]) -> None:
        if event in ("os.remove", "os.rmdir", "os.rename") and values[-1] == -1:
            self.see("made", values[0])
            self.see("rewrote", values[0])
            if event == "os.rename":
                self.see_write(values[1])
        elif event == "os.mkdir" and not self.exists(values[0], os.F_OK):
            if sys._getframe(2).f_code.co_name == "set_data" and is_users(values[0]):
                raise OSError("a program's own modules are not cached")
            self.see("made", values[0])
            self.made_folders += (os.path.abspath(os.fsdecode(values[0])) + "/",)
        elif event in ("os.listdir", "os.scandir") and not isinstance(values[0], int):
            caller = sys._getframe(2).f_code
            if is_users(caller.co_filename) or caller.co_name in ("iterdir", "walk", "_walk"):
                self.see("pattern", os.fsdecode(values[0] or ".").replace("[", "[[]") + "/*")
        elif event in ("glob.glob", "pathlib.Path.glob", "pathlib.Path.rglob"):
            parts = [os.fsdecode(part) for part in values[:1 if event == "glob.glob" else 2]]
            pattern = ("/**/" if event.endswith("rglob") else "/").join(parts)
            for depth in range(4):
                self.see("pattern", pattern.replace("**/", "*/" * depth))
        elif event in ("subprocess.Popen", "os.system"):
            self.started_another = time.clock_gettime_ns(FILES_CLOCK)
            if event != "os.system" and "/" in os.fsdecode(values[0]) and asking_user():
                self.see("file", values[0])
        elif event == "sqlite3.connect" and not self.exists(values[0], os.F_OK):
            self.see("made", values[0])

    def find_spec(self, name: str, path: Any, target: Any = None) -> None:
        """Finds nothing. A module that appears in any of these places may change the program."""
        for folder in (path or sys.path) if asking_user() else ():
            if self.exists(folder or ".", os.F_OK):
                for ending in "", ".py":
                    self.see("path", os.path.join(folder, name.rpartition(".")[2] + ending))


class Look:
    """Stands in for one of the functions that look for a file, which have no audit event."""

    def __init__(self, watch: Watch, name: str):
        self.watch, self.function = watch, getattr(os, name)
        setattr(os, name, self)
        for able in (os.supports_dir_fd, os.supports_fd, os.supports_follow_symlinks,
                     os.supports_effective_ids):
            if self.function in able:
                able.add(self)

    def __call__(self, path: Any, *more: Any, **options: Any) -> Any:
        if options.get("dir_fd") is None:
            self.watch.see("path", path)
        return self.function(path, *more, **options)


class Listed(str):
    """A variable's name that the program did not ask for, but got by listing them all."""


def watch_variables(tell: Callable[[str, str], None]) -> None:
    kind: Any = type(os.environ)
    get, names = kind.__getitem__, kind.__iter__

    def see(start: str) -> None:
        if not start.startswith(PASSING_VARIABLES):
            tell("variable", start)

    def get_watched(self: Any, name: Any) -> Any:
        if type(name) in (str, bytes) and asking_user():
            see(os.fsdecode(name) + "=")
        return get(self, name)

    def names_watched(self: Any) -> Iterator[Any]:
        """Some differ in every shell, so only those count that the listing function spells out."""
        frame = asking_user()
        for text in frame.f_code.co_consts if frame else ():
            if isinstance(text, str) and len(text) > 1 and text.isidentifier():
                see(text)
        return (Listed(name) if isinstance(name, str) else name for name in names(self))

    kind.__getitem__, kind.__iter__ = get_watched, names_watched


def start(order: str) -> None:
    watch = Watch(*order.split(":", 1))
    for variable in "PYTHONPATH=", "PYTHONHASHSEED=":
        watch.tell("variable", variable)
    for name in "stat", "lstat", "access":
        Look(watch, name)
    watch_variables(watch.tell)
    sys.meta_path.insert(0, watch)
    sys.addaudithook(watch.hear)


def run_hidden_namesake() -> None:
    spec = PathFinder.find_spec(__name__, [folder for folder in sys.path if folder != HOME])
    if spec and spec.loader:
        module = type(sys)(__name__)
        module.__file__ = spec.origin
        spec.loader.exec_module(module)


# Before the program, which may choose a seed of its own; and not for the processes that it starts.
if "MTSP_SIM_SEED" in os.environ:
    import random
    random.seed(int(os.environ.pop("MTSP_SIM_SEED")))
if "MTSP_SIM_WATCH" in os.environ:
    start(os.environ["MTSP_SIM_WATCH"])
run_hidden_namesake()
