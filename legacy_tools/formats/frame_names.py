"""The one list of the names of frames, for the files and the options of every program."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING, Literal, NamedTuple

from legacy_tools.core.errors import InputError

from .values import expected

if TYPE_CHECKING:
    from legacy_tools.core.earth import frames

Axes = Literal["j2000", "tod", "teme", "mod", "ecliptic", "fixed"]
"""The J2000 equator, true of date, TEME, mean of date, the J2000 ecliptic, or Earth-fixed."""

KNOWN_FRAMES = "J2000, TOD, MOD, TEME, ECLIPJ2000"
"""A name for each of the inertial axes, to be quoted in a message."""

# Names are compared in lower case, without blanks, punctuation and the words that tell no frame
# from another. EME2000 and the ICRF differ by 0.02 arcseconds, which is left out.
_IDLE_WORDS = (
    r"\b(earth|cent(er|r)ed|geocentric|eci|inertial|equatorial|reference|frame|system|axes|plane"
    r"|coordinates?|the|of|at|and)\b"
)
_J2000 = r"(m?j20000?(eq)?|j2k|eme(2000|2k|j2000)|[ig]cr[fs]\d?|(international)?celestial)"
_WITHOUT_POLAR_MOTION = r"efg|tdr|grc|gtod|pef"
_AXES: dict[Axes, str] = {
    "j2000": rf"(eci|earth|(mean)?equator((mean)?equinox)?)?{_J2000}{{1,3}}((mean)?equator)?",
    "tod": r"tod(earth|eq)?|true(of|equator(true)?equinox)?date",
    "teme": r"(teme|trueequatormeanequinox)((of)?date)?",
    "mod": r"mod(earth|eq)?|mean(of|equator(mean)?equinox)?date",
    "ecliptic": rf"{_J2000}?(mean)?eclip(tic)?((mean)?equinox)?{_J2000}?|m?j2000ec|emo2000",
    "fixed": (
        rf"itr[fs]\d*|ece?f|ecr|earthfixed|wgs84|internationalterrestrial|{_WITHOUT_POLAR_MOTION}"
    ),
}
_OTHER_INERTIAL = (
    r"(eclip)?[bm]1950|eme(19)?50|fk4|galactic|hci|mci|toe|moe|(true|mean|teme)ofepoch"
)
_OF_THE_SPACECRAFT = r"(rtn|rsw|ric|qsw|tnw|ntw|vnc|vnb|uvw|lvlh|vvlh)(rotating|inertial)?"
_OF_A_BODY = r"tirs|enu|ned|sez|mcmf|iau[a-z]+|moon(pa|me)\w*|[a-z]*fixed"
_OTHER_FRAMES = r"cirs|gse|gsm|hee|heeq|[a-z]*rotating|synodic"


class NamedFrame(NamedTuple):
    """A frame as a file or an option names it. `axes` is None for one that we cannot turn."""

    name: str
    axes: Axes | None

    @property
    def has_polar_motion(self) -> bool:
        """False for the Earth-fixed frames that turn about the pole of date, such as GTOD."""
        return not _is(_WITHOUT_POLAR_MOTION, self.name)

    @property
    def is_other_inertial(self) -> bool:
        """Whether a frame that we cannot turn is at least known not to rotate."""
        return _is(_OTHER_INERTIAL, self.name)


J2000 = NamedFrame("J2000", "j2000")


@lru_cache(maxsize=1024)
def frame_named(name: str) -> NamedFrame:
    """The frame of a name that is known to be a frame's."""
    if _is("(earthcent(er|r)ed)?earthfixed(frame|ecef)?", name):
        return NamedFrame(name, "fixed")
    telling_words = _telling_words(name)
    for axes, pattern in _AXES.items():
        if _is(pattern, telling_words):
            return NamedFrame(name, axes)
    return NamedFrame(name, None)


@lru_cache(maxsize=1024)
def frame_if_named(text: str) -> NamedFrame | None:
    """The frame that free text names, or None if it may be anything else."""
    frame = frame_named(text)
    others = "|".join([_OTHER_INERTIAL, _OF_THE_SPACECRAFT, _OF_A_BODY, _OTHER_FRAMES])
    return frame if frame.axes or _is(others, text) else None


def is_strange_frame(text: str) -> bool:
    """Whether what stands for a frame's name is none that we have seen. `ECI` or `12` is none."""
    return _telling_words(text)[:1].isalpha() and not frame_if_named(text)


def inertial_frame(text: str) -> NamedFrame:
    """The frame that an option names. One that is known to rotate is refused."""
    frame = frame_named(text)
    if frame.axes == "fixed" or _is(_OF_A_BODY, text):
        raise InputError(f"the states are inertial, and {text} turns with the Earth")
    if _is(_OF_THE_SPACECRAFT, text):
        raise InputError(f"the states are inertial, and {text} turns with the spacecraft")
    return frame


def inertial_axes(text: str) -> frames.Frame:
    """The axes of an inertial frame that we can turn, under any of its names."""
    axes = inertial_frame(text).axes
    if axes is None or axes == "fixed":
        raise expected(f"one of the frames {KNOWN_FRAMES}", text)
    return axes


def _telling_words(name: str) -> str:
    return re.sub(_IDLE_WORDS, "", re.sub(r"[\W_]+", " ", name.lower())).strip()


def _is(pattern: str, name: str) -> bool:
    return re.fullmatch(pattern, re.sub(r"[\W_]", "", name[:100].lower())) is not None
