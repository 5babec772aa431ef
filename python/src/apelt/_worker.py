"""The process that does the work. Worker.cs, among the C# sources, describes its requests and replies."""

from __future__ import annotations

import contextlib
import io
import json
import os
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, wait
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from _apelt_command import COMMAND
from apelt._errors import ApeltError

Floats = NDArray[np.float64]
T = TypeVar("T")

# Windows sees to Ctrl-C only between waits.
_WAIT_SECONDS = 0.05


class Answer(NamedTuple):
    head: Any
    texts: list[bytes]
    numbers: list[Floats]


class Worker:
    """It ends when its input is closed, and so with this process, however that ends."""

    def __init__(self) -> None:
        # Apart from the terminal, whose Ctrl-C is this process's to handle.
        self._process = subprocess.Popen(
            [COMMAND, "worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._input, output = cast(io.FileIO, self._process.stdin), cast(io.FileIO, self._process.stdout)
        self._output = io.BufferedReader(output)
        self.stop = weakref.finalize(self, _stop, self._process)
        _all.add(self)
        if sys.platform == "linux":
            import fcntl

            # Larger pipes pass a long column in half the time.
            for pipe in (self._input, output):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, head: dict[str, Any], numbers: Sequence[Floats]) -> Answer:
        line = json.dumps(head, ensure_ascii=False).encode(errors="replace") + b"\n"
        try:
            for rest in (memoryview(line), *(column.view(np.uint8).data for column in numbers)):
                while rest:
                    rest = rest[self._input.write(rest) :]
            said = json.loads(self._output.readline())
            texts = [self._output.read(size) for size in said["texts"]]
            columns = [np.empty(size) for size in said["numbers"]]
            received = sum(map(len, texts)) + sum(self._output.readinto(column.data) for column in columns)
            if received == sum(said["texts"]) + 8 * sum(said["numbers"]):
                return Answer(said, texts, columns)
        except (OSError, ValueError):
            pass
        self.stop()
        raise ApeltError(
            f"Apelt's worker process ended with code {self._process.returncode}, perhaps for lack of memory. "
            "The next call starts another."
        )

    def disown(self) -> None:
        """In a forked child, which must neither use its parent's worker nor keep it alive."""
        self.stop.detach()
        self._process.returncode = 0
        self._input.close()
        self._output.raw.close()


_all: weakref.WeakSet[Worker] = weakref.WeakSet()
_idle: list[Worker] = []
_of_streams: list[Worker] = []
_streams_lock = threading.Lock()


@contextlib.contextmanager
def borrowed() -> Iterator[Worker]:
    """A worker for one analysis. Only threads that call at once need more than one. An interrupt stops it."""
    try:
        while not (worker := _idle.pop()).is_alive:
            worker.stop()
    except IndexError:
        worker = Worker()
    try:
        yield worker
    except BaseException:
        worker.stop()
        raise
    if len(_idle) < (os.cpu_count() or 1):
        _idle.append(worker)


@contextlib.contextmanager
def of_streams() -> Iterator[Worker]:
    """The worker that holds the watchers, and so is never stopped."""
    with _streams_lock:
        if not (_of_streams and _of_streams[0].is_alive):
            _of_streams[:] = [Worker()]
        yield _of_streams[0]


def aside(action: Callable[[], T]) -> T:
    """Waits for an action on another thread, which an interrupt of the wait does not cut short."""
    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(action())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([future], _WAIT_SECONDS).done:
        continue
    return future.result()


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        cast(io.FileIO, pipe).close()


def _after_fork() -> None:
    global _streams_lock
    for worker in list(_all):
        worker.disown()
    for workers in (_all, _idle, _of_streams):
        workers.clear()
    _streams_lock = threading.Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)
