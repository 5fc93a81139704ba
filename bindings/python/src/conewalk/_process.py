"""The `conewalk serve` processes. Each does one job at a time, and is kept for the next."""

import atexit
import contextlib
import importlib.util
import os
import queue
import shutil
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from typing import IO, Any, TypeAlias

from . import _frames
from ._types import InputError, SolverError

_PROTOCOL = 1
_INSTALL = (
    'Install the wheel that "npm run wheel" makes in a clone of Conewalk. Or run "npm start" in '
    "the clone once, and set the environment variable CONEWALK to the path of its bin/conewalk.js."
)

Listener: TypeAlias = Callable[[Any], dict[str, Any] | None]
"""Hears a job's progress. Where the solver waits for an answer, it returns that message."""


def _find_command() -> list[str]:
    named = os.environ.get("CONEWALK")
    # Only the wheel has this package.
    if not named and importlib.util.find_spec("conewalk_app"):
        return list(importlib.import_module("conewalk_app").command())
    if named and named.endswith(".js") and os.path.isfile(named):
        node = shutil.which("node")
        if not node:
            raise SolverError("Conewalk needs Node.js 20.19 or later, and node is not on the PATH.")
        return [node, os.path.abspath(named)]
    found = shutil.which(named or "conewalk")
    if found:
        return [found]
    cause = f"CONEWALK names {named}, which cannot be run" if named else "it is not on the PATH"
    raise SolverError(f"The conewalk command is missing: {cause}. {_INSTALL}")


def _start() -> subprocess.Popen[bytes]:
    """Starts the command where Ctrl-C does not reach it, since that is for Python alone."""
    command = _find_command()
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        # Without the caller's console, what it says must be passed on.
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW, "stderr": subprocess.PIPE}
    try:
        child = subprocess.Popen(
            [*command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, **apart
        )
    except OSError as error:
        raise SolverError(f"{command[0]} cannot be run: {error}. {_INSTALL}") from error
    if child.stderr:
        threading.Thread(target=_pass_on, args=[child.stderr], daemon=True).start()
    return child


def _pass_on(complaints: IO[bytes]) -> None:
    with complaints:
        for line in complaints:
            print(line.decode(errors="replace").rstrip(), file=sys.stderr)


def _interruptibly(wait: Callable[[], Any]) -> Any:
    """On Windows, Ctrl-C does not end a wait for a pipe. So another thread waits, and this polls."""
    if sys.platform != "win32":
        return wait()
    outcomes: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def work() -> None:
        try:
            outcomes.put(wait())
        except Exception as error:  # noqa: BLE001
            outcomes.put(error)

    threading.Thread(target=work, daemon=True).start()
    while True:
        with contextlib.suppress(queue.Empty):
            outcome = outcomes.get(timeout=0.05)
            if isinstance(outcome, Exception):
                raise outcome
            return outcome


def _settings() -> tuple[str | None, ...]:
    """A process that was started under other values would be the wrong one."""
    return tuple(os.environ.get(name) for name in ("CONEWALK", "CONEWALK_HOME", "PATH"))


class _Process:
    def __init__(self) -> None:
        self.settings = _settings()
        # It exits when its input ends, and so with this process.
        self.child = _start()
        assert self.child.stdin and self.child.stdout
        self.input, self.output = self.child.stdin, self.child.stdout
        _living.add(self)

    def run(self, request: bytes, on_progress: Listener) -> Any:
        self._send(request)
        while "progress" in (message := self._receive()):
            if (answer := on_progress(message["progress"])) is not None:
                self._send(_frames.encode(answer))
        return message

    def _send(self, frame: bytes) -> None:
        # A process that has died says so when it is next read.
        with contextlib.suppress(OSError):
            unsent = memoryview(frame)
            while unsent:
                unsent = unsent[self.input.write(unsent) :]

    def _receive(self) -> Any:
        try:
            return _interruptibly(lambda: _frames.read(self.output))
        except EOFError:
            code = self.child.wait()
        if code == -9:
            raise SolverError("The solver's process was killed, as happens when memory runs out.")
        raise SolverError(f"The solver's process ended with code {code}; standard error says why.")

    def let_go(self) -> None:
        self.input.close()
        self.output.close()

    def end(self) -> None:
        # On Windows, a pipe cannot be closed while a thread waits for it.
        self.child.kill()
        self.let_go()
        self.child.wait()


_idle: list[_Process] = []
_living: weakref.WeakSet[_Process] = weakref.WeakSet()
_lock = threading.Lock()


def run_job(job: str, job_input: object, on_progress: Listener = lambda _: None) -> Any:
    request = _frames.encode({"protocol": _PROTOCOL, "job": job, "input": job_input})
    process = _take()
    try:
        end = process.run(request, on_progress)
    except BaseException:
        # Ctrl-C, a callback's error or a crash: none leaves a process that is fit for more.
        process.end()
        raise
    if end["isLast"]:
        # It is exiting by itself, and giving back much memory takes a while.
        process.let_go()
        threading.Thread(target=process.child.wait, daemon=True).start()
    else:
        with _lock:
            _idle.append(process)
    if "output" in end:
        return end["output"]
    fault = end["fault"]
    if not end["isInputError"]:
        raise SolverError(fault["reason"])
    place = fault.get("place", {})
    raise InputError(fault["reason"], fault.get("file"), place.get("line"), place.get("column"))


def _take() -> _Process:
    with _lock:
        while _idle:
            process = _idle.pop()
            if process.child.poll() is None and process.settings == _settings():
                return process
            process.end()
    return _Process()


@atexit.register
def _end_idle() -> None:
    while _idle:
        _idle.pop().end()


def _after_fork() -> None:
    """The parent's solvers are not this child's, and must not be kept alive by it."""
    global _lock
    _lock = threading.Lock()
    for process in list(_living):
        process.let_go()
        process.child.poll()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
