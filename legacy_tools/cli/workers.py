"""Run cases in other processes, and hand back their results in the order given.

The standard pools do not serve: when a worker dies one hangs and the other fails every case,
and neither stops at once on Ctrl-C.
"""

from __future__ import annotations

import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Generic, TypeVar

from legacy_tools.core.errors import LegacyToolsError, is_planning, planning

from .batch import cause_of
from .interrupt import stop_if_interrupted
from .messages import Message, messages_to, send

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.process import BaseProcess

Case = TypeVar("Case")
Result = TypeVar("Result")

_MOST_AHEAD = 32
"""How many cases per worker may be begun while an earlier one is still running."""

_MOST_JOBS_ON_WINDOWS = 61
"""Windows waits on at most 63 things at once. This is the limit that Python's own pools keep."""


class Captured(Generic[Result]):
    """All that came of a case, kept until it is that case's turn to be printed."""

    def __init__(self, result: Result | LegacyToolsError, messages: Sequence[Message] = ()) -> None:
        self.result = result
        self.messages = messages

    def replay(self) -> Result:
        """Give the case's messages again, then return its result or raise its error."""
        for message in self.messages:
            send(message)
        if isinstance(self.result, LegacyToolsError):
            raise self.result
        return self.result


def capture(work: Callable[[Case], Result], case: Case) -> Captured[Result]:
    """Call `work(case)`, and keep its messages and its result or error."""
    messages: list[Message] = []
    with messages_to(messages.append):
        try:
            return Captured(work(case), messages)
        except LegacyToolsError as error:
            return Captured(error, messages)
        except Exception as error:  # which may not survive pickling
            stop_if_interrupted()
            return Captured(LegacyToolsError(cause_of(error)), messages)


class Workers(Generic[Case, Result]):
    """Calls `work` on each case, up to `jobs` at a time. Leaving the `with` block stops them all.

    The work, the cases and the results must survive pickling. A worker starts when it is needed,
    and is replaced if it dies. With one job or one case, the work is done in this process.
    """

    def __init__(self, work: Callable[[Case], Result], cases: Sequence[Case], jobs: int) -> None:
        self._work = work
        self._cases = cases
        self._jobs = min(jobs, len(cases))
        if sys.platform == "win32":
            self._jobs = min(self._jobs, _MOST_JOBS_ON_WINDOWS)
        self._begun = 0
        self._processes: dict[Connection, BaseProcess] = {}
        self._busy: dict[Connection, int] = {}
        self._finished: dict[int, Captured[Result]] = {}

    def __enter__(self) -> Workers[Case, Result]:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes.values():
            process.terminate()
        for process in self._processes.values():
            process.join()

    def result(self, index: int) -> Result:
        """Give the messages of one case, and return or raise, as `work(cases[index])` would.

        Ask for the cases in their order, and for each at most once.
        """
        if self._jobs <= 1:
            return self._work(self._cases[index])
        limit = min(len(self._cases), index + _MOST_AHEAD * self._jobs)
        while index not in self._finished:
            while len(self._busy) < self._jobs and self._begun < limit:
                self._begin_next_case()
            self._collect()
        return self._finished.pop(index).replay()

    def _begin_next_case(self) -> None:
        idle = [pipe for pipe in self._processes if pipe not in self._busy]
        pipe = idle[0] if idle else self._start_worker()
        self._busy[pipe] = self._begun
        with suppress(OSError):  # a dead worker shows in `_collect`
            pipe.send(self._cases[self._begun])
        self._begun += 1

    def _start_worker(self) -> Connection:
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(far_end, is_planning()), daemon=True)
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)  # which the worker inherits
        try:
            process.start()
            self._processes[pipe] = process
        finally:
            signal.signal(signal.SIGINT, handler)
        far_end.close()
        with suppress(OSError):
            pipe.send(self._work)
        return pipe

    def _collect(self) -> None:
        """Wait a short while for outcomes. Windows sees Ctrl-C only between such waits."""
        from multiprocessing.connection import wait

        ready = wait(list(self._busy), timeout=0.5)
        for pipe in [pipe for pipe in self._busy if pipe in ready]:
            index = self._busy.pop(pipe)
            try:
                self._finished[index] = pipe.recv()
            except (EOFError, OSError):
                self._processes.pop(pipe).join()
                cause = "the process that was solving this case was killed, or crashed"
                self._finished[index] = Captured(LegacyToolsError(cause))


def _serve(pipe: Connection, plans_ahead: bool) -> None:
    """A worker's life: it receives the work, then one case after another."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with planning(plans_ahead), suppress(EOFError, OSError):  # the program has ended
        work = pipe.recv()
        while True:
            pipe.send(capture(work, pipe.recv()))
