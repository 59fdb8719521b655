"""The values of a hyper-socs file as a checked record."""

from __future__ import annotations

import math
from typing import NamedTuple, get_args

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError, warn
from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.park_orbit import ParkOrbit
from legacy_tools.departure.problem import (
    LONGEST_COAST_S,
    Departure,
    Method,
    SolverSettings,
    Steering,
    require_above_surface,
)
from legacy_tools.formats import common_fields as common
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.annotated.reading import Reading
from legacy_tools.formats.plausibility import doubt_c3, doubt_distance
from legacy_tools.programs.kinds import read_as

from . import input_file as fields
from .text_items import SOLUTION_FILE

MOST_ROWS = 1_000_000
_LOG_LEVELS = {"nlp": fields.NLP_OUTPUT, "control": fields.CONTROL_OUTPUT, "ode": fields.ODE_OUTPUT}


class Rows(NamedTuple):
    """The times of the solution file. With neither field, they are the mesh's nodes."""

    points: int | None = None
    step_s: float | None = None


class HyperSocsInput(NamedTuple):
    """`levels` has the output level of each of the solver's log topics."""

    departure: Departure
    settings: SolverSettings
    rows: Rows
    csv_name: str
    levels: dict[str, int]
    argper_rad: float


def read_hyper_socs(
    name: str, lines: Lines, constants: Constants, min_altitude_km: float | None
) -> HyperSocsInput:
    """Read a file. Values that do not go together are refused at the line of the later one."""
    reading = read_as(name, lines, fields.KIND)
    settings = SolverSettings(
        method=get_args(Method)[int(reading[fields.METHOD]) - 1],
        objective_tolerance=reading[fields.OBJECTIVE_TOLERANCE],
        mesh_tolerance=reading[fields.MESH_TOLERANCE],
        max_refinements=int(reading[fields.MOST_REFINEMENTS]),
        max_evaluations=int(reading[fields.MOST_EVALUATIONS]),
        max_iterations=int(reading[fields.MOST_ITERATIONS]),
    )
    return HyperSocsInput(
        departure=_departure(reading, constants, min_altitude_km),
        settings=settings,
        rows=_rows(reading),
        csv_name=reading[SOLUTION_FILE],
        levels={topic: int(reading[field]) for topic, field in _LOG_LEVELS.items()},
        argper_rad=math.radians(reading[common.ARGUMENT_OF_PERIGEE]),
    )


def _departure(reading: Reading, constants: Constants, min_altitude_km: float | None) -> Departure:
    lower_s, upper_s = reading[fields.SHORTEST_DURATION], reading[fields.LONGEST_DURATION]
    if upper_s < lower_s:
        cause = f"expected the lower bound, {lower_s:.15g} s, or more, found {upper_s:.15g}"
        raise reading.refusal(fields.LONGEST_DURATION, cause)
    coast_s = reading[fields.FINAL_COAST]
    if coast_s > LONGEST_COAST_S:
        cause = f"expected {LONGEST_COAST_S:g} s or less, found {coast_s:.15g}"
        raise reading.refusal(fields.FINAL_COAST, cause)
    return Departure(
        _park_orbit(reading, constants),
        _target(reading),
        mass_kg=reading[fields.INITIAL_MASS],
        thrust_n=reading[fields.THRUST],
        isp_s=reading[fields.SPECIFIC_IMPULSE],
        steering=get_args(Steering)[int(reading[fields.STEERING]) - 1],
        oblate=reading[fields.GRAVITY_MODEL] == fields.OBLATE_EARTH,
        coast_s=coast_s,
        min_duration_s=lower_s,
        max_duration_s=upper_s,
        min_altitude_km=min_altitude_km,
        raan_rad=math.radians(reading[common.RAAN]),
        duration_guess_s=reading[fields.DURATION_GUESS],
        constants=constants,
    )


def _park_orbit(reading: Reading, constants: Constants) -> ParkOrbit:
    sma_km = reading[fields.SEMIMAJOR_AXIS]
    inclination_rad = math.radians(reading[fields.INCLINATION])
    park = ParkOrbit(sma_km, reading[fields.ECCENTRICITY], inclination_rad)
    if doubt := doubt_distance("semimajor axis", sma_km, constants.mu_km3_s2):
        warn(doubt)
    try:
        require_above_surface(park, constants)
    except InputError as error:
        blamed = fields.SEMIMAJOR_AXIS if sma_km < constants.radius_km else fields.ECCENTRICITY
        raise reading.refusal(blamed, str(error)) from None
    return park


def _target(reading: Reading) -> Asymptote[float]:
    if doubt := doubt_c3(reading[common.C3]):
        warn(doubt)
    rla_rad, dla_rad = math.radians(reading[common.RLA]), math.radians(reading[common.DLA])
    return Asymptote(reading[common.C3], rla_rad, dla_rad)


def _rows(reading: Reading) -> Rows:
    option, value = reading[fields.ROWS], reading[fields.POINTS_OR_STEP]
    if option == fields.AT_NODES:
        return Rows()
    if option == fields.AT_POINTS:
        if value.is_integer() and 2 <= value <= MOST_ROWS:
            return Rows(points=int(value))
        wanted = f"a whole number of points from 2 to {MOST_ROWS}"
    elif value > 0:
        return Rows(step_s=value)
    else:
        wanted = "a step above 0"
    raise reading.refusal(fields.POINTS_OR_STEP, f"expected {wanted}, found {value:.15g}")
