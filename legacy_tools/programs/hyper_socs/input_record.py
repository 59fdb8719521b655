"""The values of a hyper-socs file as a checked record."""

from __future__ import annotations

from typing import NamedTuple, get_args

from legacy_tools.core.constants import Constants
from legacy_tools.core.errors import InputError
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
from legacy_tools.formats.annotated.layout import Lines
from legacy_tools.formats.annotated.reader import Reading, read

from .input_file import KIND

MOST_ROWS = 1_000_000
_LEVEL_ITEMS = {
    "nlp": "NLP output",
    "control": "optimal control output",
    "ode": "differential equation output",
}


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
    reading = read(name, lines, KIND)
    values = reading.values
    settings = SolverSettings(
        method=get_args(Method)[values["collocation method"] - 1],
        objective_tolerance=values["objective tolerance"],
        mesh_tolerance=values["mesh tolerance"],
        max_refinements=values["limit on mesh refinements"],
        max_evaluations=values["limit on function evaluations"],
        max_iterations=values["limit on NLP iterations"],
    )
    levels = {topic: values[item] for topic, item in _LEVEL_ITEMS.items()}
    departure = _departure(reading, constants, min_altitude_km)
    csv_name, argper_rad = values["solution file name"], values["argument of perigee"]
    return HyperSocsInput(departure, settings, _rows(reading), csv_name, levels, argper_rad)


def _departure(reading: Reading, constants: Constants, min_altitude_km: float | None) -> Departure:
    values = reading.values
    lower_s, upper_s = (values[f"{side} bound on the duration"] for side in ("lower", "upper"))
    if upper_s < lower_s:
        cause = f"expected the lower bound, {lower_s:.15g} s, or more, found {upper_s:.15g}"
        raise reading.refusal("upper bound on the duration", cause)
    if values["final coast"] > LONGEST_COAST_S:
        cause = f"expected {LONGEST_COAST_S:g} s or less, found {values['final coast']:.15g}"
        raise reading.refusal("final coast", cause)
    park = ParkOrbit(values["semimajor axis"], values["eccentricity"], values["inclination"])
    try:
        require_above_surface(park, constants)
    except InputError as error:
        blamed = "semimajor axis" if park.sma_km < constants.radius_km else "eccentricity"
        raise reading.refusal(blamed, str(error)) from None
    return Departure(
        park,
        Asymptote(values["C3"], values["RLA"], values["DLA"]),
        mass_kg=values["initial mass"],
        thrust_n=values["thrust"],
        isp_s=values["specific impulse"],
        steering=get_args(Steering)[values["steering"] - 1],
        oblate=values["gravity model"] == 2,
        coast_s=values["final coast"],
        min_duration_s=lower_s,
        max_duration_s=upper_s,
        min_altitude_km=min_altitude_km,
        raan_rad=values["RAAN"],
        duration_guess_s=values["guess for the burn duration"],
        constants=constants,
    )


def _rows(reading: Reading) -> Rows:
    option = reading.values["rows of the solution file"]
    value = reading.values["points or time step"]
    if option == 1:
        return Rows()
    if option == 2 and value.is_integer() and 2 <= value <= MOST_ROWS:
        return Rows(points=int(value))
    if option == 3 and value > 0:
        return Rows(step_s=value)
    wanted = f"a whole number of points from 2 to {MOST_ROWS}" if option == 2 else "a step above 0"
    raise reading.refusal("points or time step", f"expected {wanted}, found {value:.15g}")
