"""Run cases in other processes, and hand back their outcomes in the order given.

The standard pools do not serve: when a worker dies one hangs and the other fails every case,
and neither stops at once on Ctrl-C.
"""

from __future__ import annotations

import signal
import warnings
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from legacy_tools.core.errors import LegacyToolsError, warn

from .batch import cause_of, heed_only_our_warnings

Note = Callable[[str], None]
Work = Callable[[Any, Note], Any]
"""Takes a case and a place for log lines. It must survive pickling."""

_MOST_AHEAD = 32
"""How many cases per worker may be begun while an earlier one is still running."""


class Outcome(NamedTuple):
    """All that came of a case, kept for its turn. A message is a line and whether it warns."""

    messages: Sequence[tuple[str, bool]] = ()
    result: Any = None
    error: LegacyToolsError | None = None

    def replay(self, note: Note) -> Any:
        for line, is_warning in self.messages:
            (warn if is_warning else note)(line)
        if self.error:
            raise self.error
        return self.result


def capture(work: Work, case: Any) -> Outcome:
    messages: list[tuple[str, bool]] = []
    with warnings.catch_warnings():
        heed_only_our_warnings(lambda line: messages.append((line, True)))
        try:
            return Outcome(messages, work(case, lambda line: messages.append((line, False))))
        except LegacyToolsError as error:
            return Outcome(messages, error=error)
        except Exception as error:
            return Outcome(messages, error=LegacyToolsError(cause_of(error)))


def in_order(
    work: Work, cases: Sequence[Any], jobs: int
) -> Generator[Callable[[Note], Any], None, None]:
    """For each case, a call that logs, warns, and returns or raises as `work` would.

    Close the generator to stop the workers.
    """
    if min(jobs, len(cases)) <= 1:
        yield from (partial(work, case) for case in cases)
        return
    pool = _Pool(work, min(jobs, len(cases)))
    try:
        begun, finished = 0, dict[int, Outcome]()
        for turn in range(len(cases)):
            while turn not in finished:
                while pool.has_room() and begun < min(len(cases), turn + _MOST_AHEAD * jobs):
                    pool.begin(begun, cases[begun])
                    begun += 1
                finished |= pool.collect()
            yield finished.pop(turn).replay
    finally:
        pool.stop()


class _Pool:
    """Workers by their ends of a pipe. They start when needed, and are replaced if they die."""

    def __init__(self, work: Work, size: int) -> None:
        self._work, self._size = work, size
        self._processes: dict[Any, Any] = {}
        self._busy: dict[Any, int] = {}

    def has_room(self) -> bool:
        return len(self._busy) < self._size

    def begin(self, number: int, case: Any) -> None:
        pipe = next((each for each in self._processes if each not in self._busy), None)
        pipe = pipe or self._start()
        self._busy[pipe] = number
        with suppress(OSError):  # a dead worker shows in `collect`
            pipe.send(case)

    def _start(self) -> Any:
        import multiprocessing

        context = multiprocessing.get_context("spawn")
        pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(far_end,), daemon=True)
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

    def collect(self) -> dict[int, Outcome]:
        """Wait for at least one outcome."""
        from multiprocessing.connection import wait

        outcomes = {}
        ready: list[Any] = wait(list(self._busy), timeout=0.5)  # Windows sees Ctrl-C in between
        for pipe in ready:
            number = self._busy.pop(pipe)
            try:
                outcomes[number] = pipe.recv()
            except (EOFError, OSError):
                self._processes.pop(pipe).join()
                cause = "the process that was solving this case was killed, or crashed"
                outcomes[number] = Outcome(error=LegacyToolsError(cause))
        return outcomes

    def stop(self) -> None:
        for process in self._processes.values():
            process.terminate()
        for process in self._processes.values():
            process.join()


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):  # the program has ended
        work = pipe.recv()
        while True:
            pipe.send(capture(work, pipe.recv()))
