"""The layout of hyper-socs's input file."""

from __future__ import annotations

import math
import re

from legacy_tools.formats.annotated.layout import Item, Kind, Lines, is_filler, line_at, named
from legacy_tools.formats.values import (
    angle,
    expected,
    latitude,
    limited,
    not_negative,
    number,
    positive,
    whole,
)
from legacy_tools.programs.csystems.input_files import (
    ARGPER_CUE,
    ECCENTRICITY_CUE,
    RAAN_CUE,
    SMA_CUE,
)

_NAME_CUE = r"name of.*file|file ?name\b(?!\S)"
_DEVICES = r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?"


def _file_name(text: str) -> str:
    """The last part of a path, in quotes or bare, which every system can have as a file's name."""
    quoted = re.match(r"""(["'])(.*?)\1""", text)
    path = quoted[2] if quoted else re.split(r"\s+[!#%]|(?<=\.[cC][sS][vV])\s", text)[0]
    name = re.split(r"[/\\:]", path)[-1].rstrip(". ")
    if (
        is_filler(name)
        or len(name) > 200
        or not name.isprintable()
        or re.search(r'[*?"<>|]', name)
        or re.fullmatch(_DEVICES, name.lower())
        or (" " in name and "." not in name and not quoted)  # an annotation, out of its place
    ):
        raise expected("a file name", text)
    return name


def _find_file_name(lines: Lines, after: int, documented: int | None) -> int:
    """The documented line, else the second with text; but a lone `x.csv` beside it wins."""
    with_text = [n for n in range(after + 1, len(lines) + 1) if not is_filler(lines[n - 1])][:3]
    usual = documented or (with_text[1] if len(with_text) > 1 else len(lines) + 1)
    if ".csv" in line_at(lines, usual).lower():
        return usual
    named = [n for n in with_text if re.fullmatch(r"\S+\.csv", lines[n - 1], re.IGNORECASE)]
    return named[0] if named else usual


def _socout(text: str) -> str:
    match = re.fullmatch(r"""["']?([A-Za-z]\w*)["']?(\s+[!#%/(].*)?""", text)
    if not match:
        raise expected("the SOCOUT string, or no", text)
    return match[1]


def _find_socout(lines: Lines, after: int, documented: int | None) -> int:
    if documented and " " not in line_at(lines, documented).split(" !")[0]:
        return documented
    with_text = [n for n in range(after + 1, len(lines) + 1) if not is_filler(lines[n - 1])]
    return with_text[-1] if with_text else after + 1


def _choice(name: str, line: int, cue: str, options: str, example: str) -> Item:
    listed = [f"{n} = {option}" for n, option in enumerate(options.split(", "), 1)]
    annotation = "\n".join([name, *listed, "-" * 30])
    return Item(name, line, whole(1, len(listed)), cue, annotation, example)


_tolerance = limited("a tolerance above 0 and below 1", lambda x: 0 < x < 1)
_eccentricity = limited("an eccentricity of 0 or more, and below 1", lambda x: 0 <= x < 1)
_degrees_below_180 = limited("0 or more degrees, and below 180", lambda x: 0 <= x < 180)
_LEVELS = "none, terse, standard, interpretive"
_METHODS = "trapezoidal, separated Hermite-Simpson, compressed Hermite-Simpson, Runge-Kutta 4-stage"

KIND = Kind(
    "finite-burn departure",
    "hyper-socs",
    (
        _choice("steering", 12, "steering", "fixed attitude, variable attitude", "2"),
        named("initial mass", 15, positive, r"\bmass\b", "kg", "4000.0"),
        named("thrust", 18, positive, r"thrust(?! dur)", "N", "19840.0"),
        named("specific impulse", 21, positive, r"specific impulse|\bisp\b", "s", "450.0"),
        named("guess for the burn duration", 24, positive, "guess", "s", "550.0"),
        named("lower bound on the duration", 27, not_negative, "lower", "s", "1.0"),
        named("upper bound on the duration", 30, positive, "upper", "s", "1000.0"),
        named("semimajor axis", 37, positive, SMA_CUE, "km, of the park orbit", "6563.34d0"),
        named("eccentricity", 40, _eccentricity, ECCENTRICITY_CUE, "", "0.015"),
        named(
            "inclination",
            43,
            lambda text: math.radians(_degrees_below_180(text)),
            "inclination",
            "degrees",
            "28.5d0",
        ),
        named("argument of perigee", 46, angle, ARGPER_CUE, "degrees; only checked", "90.0"),
        named("RAAN", 49, angle, RAAN_CUE, "degrees; only breaks a tie", "0.0d0"),
        named("true anomaly", 52, angle, "true anomaly", "degrees; only checked", "145.0"),
        named("C3", 59, positive, r"\bc3\b", "km^2/s^2, of the departure hyperbola", "8.788564d0"),
        named("RLA", 62, angle, r"\brla\b", "degrees", "349.68004d0"),
        named("DLA", 65, latitude, r"\bdla\b", "degrees", "-6.666253d0"),
        named("final coast", 68, not_negative, "coast", "s; 0 for none", "100.0d0"),
        _choice("gravity model", 76, "gravity", "spherical Earth, oblate Earth (J2)", "2"),
        _choice(
            "rows of the solution file",
            85,
            "type of comma|rows of the",
            "the mesh's nodes, a number of points, a time step",
            "1",
        ),
        named("points or time step", 88, number, "step size in|points or time", "s", "25"),
        Item(
            "solution file name",
            91,
            _file_name,
            _NAME_CUE,
            "name of the solution file",
            "hyper3.csv",
            _find_file_name,
        ),
        _choice("collocation method", 104, "collocation", _METHODS, "1"),
        named("objective tolerance", 107, _tolerance, "objective", "relative", "1.0d-5"),
        named(
            "mesh tolerance", 110, _tolerance, "error.*differential|mesh tol", "relative", "1.0d-7"
        ),
        named("limit on mesh refinements", 113, whole(0), "refinement", "", "20"),
        named("limit on function evaluations", 116, whole(1), "evaluations", "", "50000"),
        named("limit on NLP iterations", 119, whole(1), "(algorithm|nlp) iterations", "", "10000"),
        _choice("NLP output", 130, "nlp.*output", _LEVELS + ", diagnostic", "2"),
        _choice("optimal control output", 140, "control output", _LEVELS, "1"),
        _choice(
            "differential equation output", 151, "equation output", _LEVELS + ", diagnostic", "1"
        ),
        Item(
            "SOCOUT string",
            158,
            _socout,
            "user-defined output|socout",
            "SOCOUT string (accepted, and not used)",
            "no",
            _find_socout,
        ),
    ),
)
