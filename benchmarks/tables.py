"""Large tables, CSV to CSV, beside the quickest scripts that a user would write."""

from __future__ import annotations

import datetime
import math
import random
from pathlib import Path

from .timing import medians, program, python, show, show_ratio

HERE = Path(__file__).resolve().parent
_MANUAL_STATE = (3138.8, -7739.1, 1597.5, 7.777, -1.202, 6.951)


def run() -> None:
    """Run both jobs in the present folder, and show each figure beside its limit."""
    _asymptotes()
    _earth_fixed()


def _asymptotes() -> None:
    counts = (100_000, 500_000, 1_000_000)
    for count in counts:
        _write_dispersed_states(f"{count}.csv", count)
    runs = [program("hyperbola", f"{count}.csv") for count in counts]
    short, ours, long, peer = medians(5, *runs, python(HERE / "polars_peer.py", "500000.csv"))
    show_ratio("500,000 states / a polars script", ours.seconds, peer.seconds, 1.1)
    show_ratio("1e6 states / 1e5 states", long.seconds, short.seconds, 10)
    detail = f"{short.megabytes:.0f} MB for 1e5; polars {peer.megabytes:.0f} MB for 500,000"
    show("1e6 states, memory (MB)", long.megabytes, 250, detail)


def _earth_fixed() -> None:
    _write_dated_states("dated.csv", 200_000)
    ours, peer = medians(
        3,
        program("csystems-batch", "--calc", "eci-ecf", "--frame", "j2000", "dated.csv"),
        python(HERE / "skyfield_frames_peer.py", "dated.csv"),
    )
    show_ratio("200,000 states to Earth-fixed / Skyfield, polars", ours.seconds, peer.seconds, 0.3)


def _write_dispersed_states(name: str, count: int) -> None:
    draw = random.Random(1).gauss
    with open(name, "w") as file:
        file.write("rx,ry,rz,vx,vy,vz\n")
        for _ in range(count):
            file.write(",".join(f"{x * draw(1, 0.003):.9f}" for x in _MANUAL_STATE) + "\n")


def _write_dated_states(name: str, count: int) -> None:
    """A circular orbit at 7000 km, with a state every 10 s."""
    start, radius_km, speed_km_s = datetime.datetime(2024, 1, 1), 7000.0, 7.546
    with open(name, "w") as file:
        file.write("utc,rx_km,ry_km,rz_km,vx_km_s,vy_km_s,vz_km_s\n")
        for seconds in range(0, 10 * count, 10):
            angle = seconds * speed_km_s / radius_km
            cos, sin = math.cos(angle), math.sin(angle)
            position = [radius_km * part for part in (cos, 0.6 * sin, 0.8 * sin)]
            velocity = [speed_km_s * part for part in (-sin, 0.6 * cos, 0.8 * cos)]
            utc = (start + datetime.timedelta(seconds=seconds)).isoformat()
            file.write(",".join([utc, *(f"{x:.9f}" for x in position + velocity)]) + "\n")
