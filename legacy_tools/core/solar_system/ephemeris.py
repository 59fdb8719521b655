"""Where the bodies are, from a JPL kernel."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias, cast

from legacy_tools.core.numeric import Array, FloatOrArray, Number, Value, broadcast
from legacy_tools.core.time.dates import DAY_S, J2000_JD
from legacy_tools.core.time.epochs import Epoch, epoch_on, split_days
from legacy_tools.core.time.timescales import to_tdb

from .bodies import Body, body_named
from .kernel import open_kernel

When: TypeAlias = Epoch[FloatOrArray] | FloatOrArray


def tdb_seconds(epoch: Epoch[Value]) -> Value:
    """The seconds of TDB from J2000 to an instant on any scale."""
    tdb: Epoch[FloatOrArray] = to_tdb(epoch)
    return cast("Value", (tdb.midnight_jd - J2000_JD) * DAY_S + tdb.seconds)


def tdb_epoch(tdb_s: Number) -> Epoch[Number]:
    """The instant, on the TDB scale, that many seconds from J2000."""
    days, into_day = split_days(tdb_s + DAY_S / 2)
    return cast("Epoch[Number]", epoch_on("tdb", J2000_JD - 0.5 + days, into_day))


@dataclass(frozen=True, init=False)
class Ephemeris:
    """A JPL planetary kernel (.bsp), which is opened on first use. The default is DE421.

    A planet other than the Earth is the barycentre of its system, and `about=None` is that of the
    solar system. Times are epochs, or TDB seconds from J2000. Vectors are in J2000 and have the
    shape (3, ...), where the rest is the shape of the times. A date outside the kernel, a body that
    it lacks and a damaged file are each an `InputError`.
    """

    path: str | None

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        object.__setattr__(self, "path", None if path is None else os.path.abspath(path))

    @property
    def name(self) -> str:
        """DE421, or the name of the user's file."""
        return open_kernel(self.path).name

    def span_s(self, *bodies: Body | str) -> tuple[float, float]:
        """The first and last times at which the kernel has all these bodies."""
        return open_kernel(self.path).span_s([body_named(body) for body in bodies])

    def position_km(self, body: Body | str, about: Body | str | None, when: When) -> Array:
        """The position of one body relative to another."""
        position: Array = self.positions_km([body], about, when)[0]
        return position

    def positions_km(
        self, bodies: Sequence[Body | str], about: Body | str | None, when: When
    ) -> Array:
        """The positions of several bodies relative to one, with the shape (bodies, 3, ...)."""
        return self._read(bodies, about, when, rates=False)

    def state(self, body: Body | str, about: Body | str | None, when: When) -> tuple[Array, Array]:
        """The position in km and the velocity in km/s of one body relative to another."""
        (state,) = self._read([body], about, when, rates=True)
        return state[:3], state[3:]

    def _read(
        self,
        bodies: Sequence[Body | str],
        about: Body | str | None,
        when: When,
        rates: bool,
    ) -> Array:
        origin = None if about is None else body_named(about)
        (times,) = broadcast(tdb_seconds(when) if isinstance(when, Epoch) else when)
        return open_kernel(self.path).read([*map(body_named, bodies)], origin, times, rates)


DE421 = Ephemeris()
