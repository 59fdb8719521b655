"""Time whole processes, and show each figure beside its limit."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import sysconfig
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | Path]


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def program(name: str, *args: str | Path) -> Command:
    return [Path(sysconfig.get_path("scripts"), name), *args]


def python(*args: str | Path) -> Command:
    return [sys.executable, *args]


def cost(command: Command, output: str = os.devnull) -> Cost:
    """One run's wall time and peak memory. This needs Linux or macOS."""
    with open(output, "wb") as file:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command[:4])
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def medians(rounds: int, *commands: Command) -> list[Cost]:
    """The commands take turns, so that a busy moment slows them all."""
    turns = [[cost(command) for command in commands] for _ in range(rounds)]
    return [
        Cost(*map(statistics.median, zip(*costs, strict=True)))
        for costs in zip(*turns, strict=True)
    ]


def show(what: str, value: float, limit: float, detail: str = "") -> None:
    verdict = "ok" if value <= limit else "OVER"
    print(f"{what:60}{value:8.2f}  limit {limit:<5g}{verdict:5}{detail}".rstrip(), flush=True)


def show_ratio(what: str, ours_s: float, peer_s: float, limit: float) -> None:
    show(what, ours_s / peer_s, limit, f"{ours_s:.3g} s / {peer_s:.3g} s")
