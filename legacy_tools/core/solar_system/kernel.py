"""A JPL kernel as jplephem reads it, with the checks for damage that jplephem leaves out."""

from __future__ import annotations

import functools
import importlib.util
import itertools
import math
import os
import struct
from collections.abc import Sequence
from typing import BinaryIO

import numpy as np
from jplephem.daf import DAF
from jplephem.spk import SPK, Segment

from legacy_tools.core.errors import InputError
from legacy_tools.core.numeric import Array
from legacy_tools.core.time.dates import DAY_S, J2000_JD, date_in_words

from .bodies import Body

_BARYCENTRE = 0
_J2000_FRAME = 1
_CHEBYSHEV_TYPES = (2, 3)
_RECORD_BYTES = 1024
_WORD_BYTES = 8
_LARGEST_JUMP_KM = 1.0  # from one polynomial to the next; JPL's own are under a metre
_UNREADABLE = (ValueError, TypeError, OverflowError, IndexError, OSError, struct.error)


class _DamageError(ValueError):
    """What is wrong with a file that does begin as a kernel."""


class _Series:
    """One body about one centre over a span of time, as Chebyshev polynomials end to end."""

    def __init__(self, segment: Segment) -> None:
        self.center: int = segment.center
        self.first_s: float = segment.start_second
        self.last_s: float = segment.end_second
        self._segment = segment
        start_jd, days_each, coefficients = segment.load_array()
        self._start_s = (start_jd - J2000_JD) * DAY_S
        self._each_s = days_each * DAY_S
        self._coefficients: Array = coefficients[:3]  # by axis, polynomial and degree
        self._checked = np.zeros(self._coefficients.shape[1], dtype=bool)
        end_s = self._start_s + self._each_s * len(self._checked)
        if not self._start_s - 1 <= self.first_s <= self.last_s <= end_s + 1 < math.inf:
            raise _DamageError("its index does not match its data")

    def read(self, tdb_s: Array, rates: bool) -> Array:
        """The positions in km, and below them any velocities in km/s."""
        self._check(tdb_s.min(), tdb_s.max())
        days, seconds = np.divmod(tdb_s, DAY_S)
        values = self._segment.generate(J2000_JD + days, seconds / DAY_S)
        position: Array = next(values)[:3]
        return np.concatenate([position, next(values)[:3] / DAY_S]) if rates else position

    def _check(self, first_s: float, last_s: float) -> None:
        """A kernel has no checksum, but a damaged polynomial does not join its neighbours."""
        first = max(int((first_s - self._start_s) / self._each_s) - 1, 0)
        rows = slice(first, int((last_s - self._start_s) / self._each_s) + 2)
        if self._checked[rows].all():
            return
        coefficients = self._coefficients[:, rows]
        with np.errstate(all="ignore"):
            ends = coefficients.sum(axis=-1)
            starts = coefficients @ (-1.0) ** np.arange(coefficients.shape[-1])
            joined = np.all(abs(ends[:, :-1] - starts[:, 1:]) < _LARGEST_JUMP_KM)
        if not (joined and np.isfinite(ends).all() and ends.any(axis=0).all()):
            raise _DamageError("its positions do not form a path")
        self._checked[rows] = True


class Kernel:
    """An open kernel."""

    def __init__(self, file: BinaryIO, name: str) -> None:
        self.name = name
        if not file.read(8).upper().startswith((b"DAF/SPK", b"NAIF/DAF")):
            raise InputError(f"{name} is not a JPL ephemeris kernel (an SPK file, named .bsp)")
        self._series: dict[int, list[_Series]] = {}
        try:
            for segment in _segments(file):
                if segment.frame == _J2000_FRAME and segment.data_type in _CHEBYSHEV_TYPES:
                    self._series.setdefault(segment.target, []).append(_Series(segment))
        except _UNREADABLE as error:
            raise self._damaged(error) from None

    def span_s(self, bodies: Sequence[Body]) -> tuple[float, float]:
        """The first and last times at which it has all these bodies."""
        links = [self._series[number] for body in bodies for number in self._chain(body)]
        links = links or list(self._series.values())
        return (
            max(min(series.first_s for series in link) for link in links),
            min(max(series.last_s for series in link) for link in links),
        )

    def read(self, bodies: Sequence[Body], about: Body | None, tdb_s: Array, rates: bool) -> Array:
        """Each body's position, and with `rates` its velocity, shaped (bodies, 3 or 6, ...)."""
        link = functools.cache(lambda number: self._link(number, tdb_s.ravel(), rates))
        origin = self._chain(about) if about else []
        vectors = np.zeros((len(bodies), 6 if rates else 3, tdb_s.size))
        for vector, body in zip(vectors, bodies, strict=True):
            chain = self._chain(body)
            vector += sum(link(number) for number in chain if number not in origin)
            vector -= sum(link(number) for number in origin if number not in chain)
        return vectors.reshape(vectors.shape[:2] + tdb_s.shape)

    def _chain(self, body: Body) -> list[int]:
        """The numbers that lead from a body to the barycentre of the solar system."""
        chain: list[int] = []
        number = body.kernel_number
        while number != _BARYCENTRE:
            if number not in self._series or number in chain:
                raise InputError(
                    f"the ephemeris {self.name} lacks {body.called}: "
                    "give a planetary kernel, such as de440s.bsp"
                )
            chain.append(number)
            number = self._series[number][-1].center
        return chain

    def _link(self, number: int, tdb_s: Array, rates: bool) -> Array:
        """One point about its centre. Where series overlap, the later one in the file holds."""
        link = self._series[number]
        values = np.empty((6 if rates else 3, len(tdb_s)))
        missing = np.ones(len(tdb_s), dtype=bool)
        for series in reversed(link):
            covered = missing & (series.first_s <= tdb_s) & (tdb_s <= series.last_s)
            if series.center == link[-1].center and covered.any():
                try:
                    values[:, covered] = series.read(tdb_s[covered], rates)
                except _UNREADABLE as error:
                    raise self._damaged(error) from None
                missing &= ~covered
        if missing.any():
            first_s = min(series.first_s for series in link)
            last_s = max(series.last_s for series in link)
            raise InputError(
                f"{_in_words(tdb_s[missing][0])} is outside the ephemeris {self.name}, which runs "
                f"from {_in_words(first_s)} to {_in_words(last_s)}: "
                "--ephemeris takes another JPL kernel"
            )
        return values

    def _damaged(self, error: Exception) -> InputError:
        cause = error if isinstance(error, _DamageError) else "its index cannot be read"
        return InputError(f"the ephemeris {self.name} is damaged: {cause}")


def _segments(file: BinaryIO) -> list[Segment]:
    size = file.seek(0, os.SEEK_END)
    if size < _RECORD_BYTES:
        raise _DamageError(f"it is cut short, at {size:,} bytes")
    daf = DAF(file)
    if size < (whole := (daf.free - 1) * _WORD_BYTES):
        raise _DamageError(f"it is cut short, at {size:,} of {whole:,} bytes")
    if next(itertools.islice(daf.summary_records(), size // _RECORD_BYTES, None), None):
        raise _DamageError("its index runs in a circle")
    return list(SPK(daf).segments)


def _in_words(tdb_s: float) -> str:
    if not abs(tdb_s) < 1e13:
        return f"the time {tdb_s:g} s"
    return date_in_words(math.floor(J2000_JD + tdb_s / DAY_S - 0.5) + 0.5)


def _installed_de421() -> str:
    """The file in skyfield-data, whose own function for the path warns of an expired neighbour."""
    package = importlib.util.find_spec("skyfield_data")
    if package is None or package.origin is None:
        raise InputError("the ephemeris DE421 is missing: install the package skyfield-data")
    return os.path.join(os.path.dirname(package.origin), "data", "de421.bsp")


@functools.cache
def open_kernel(path: str | None) -> Kernel:
    """The kernel in a file, or DE421 for None. Each is opened once."""
    name = "DE421" if path is None else os.path.basename(path)
    try:
        with open(path or _installed_de421(), "rb") as file:  # its map in memory stays open
            return Kernel(file, name)
    except OSError as error:
        raise InputError(f"cannot read the ephemeris {path or name}: {error.strerror}") from None
