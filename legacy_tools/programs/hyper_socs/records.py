"""The keys of hyper-socs's JSON and CSV output, and where each value comes from."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, TypeVar

from legacy_tools.core.orbits.elements import Elements, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.departure.problem import Departure
from legacy_tools.departure.solution import Burn, FiniteBurn
from legacy_tools.formats.records import ASYMPTOTE, DEGREES, ELEMENTS, STATE, Columns, nested

from .impulses import Injection
from .input_file import INITIAL_MASS, SPECIFIC_IMPULSE, THRUST
from .request import Request

if TYPE_CHECKING:
    from legacy_tools.core.earth.launch import Liftoff
    from legacy_tools.core.solar_system.arrival import Arrival

OFFSET_KEY = "liftoff_offset_min"
WINDOW_KEY = "window"

_Solved = TypeVar("_Solved", FiniteBurn, Injection)


def _degrees(angle_rad: float | None) -> float | None:
    return None if angle_rad is None else DEGREES * angle_rad


def _liftoff_of(solved: FiniteBurn | Injection) -> Liftoff | None:
    return solved.liftoff


def _departure_of(solved: FiniteBurn | Injection) -> Departure:
    return solved.departure


def _arrival_of(solution: FiniteBurn) -> Arrival | None:
    return solution.arrival


@lru_cache(maxsize=1)
def _elements(state: State[float], mu_km3_s2: float) -> Elements[float]:
    """Computed once for the seven keys that follow each other."""
    return state_to_elements(state, mu_km3_s2)


def _orbit(prefix: str, state_of: Callable[[_Solved], State[float]]) -> Columns[_Solved]:
    """The elements and the state at one point of a departure."""

    def elements_of(solved: _Solved) -> Elements[float]:
        return _elements(state_of(solved), solved.departure.constants.mu_km3_s2)

    return nested(ELEMENTS, elements_of, prefix) | nested(STATE, state_of, prefix)


FINITE_BURN: Columns[FiniteBurn] = {
    **nested(ASYMPTOTE, lambda solution: solution.asymptote),
    "final_mass_kg": lambda solution: solution.final_mass_kg,
    "propellant_mass_kg": lambda solution: solution.propellant_mass_kg,
    "thrust_duration_s": lambda solution: solution.thrust_duration_s,
    "delta_v_m_s": lambda solution: 1000 * solution.delta_v_km_s,
    "pitch_deg": lambda solution: _degrees(solution.pitch_rad),
    "yaw_deg": lambda solution: _degrees(solution.yaw_rad),
    "opportunity": lambda solution: solution.opportunity,
    "lowest_altitude_km": lambda solution: solution.lowest_altitude_km,
    **_orbit("ignition_", lambda solution: solution.ignition),
    **_orbit("burnout_", lambda solution: solution.burnout),
    **_orbit("final_", lambda solution: solution.final),
    "other_final_mass_kg": lambda solution: solution.other_final_mass_kg,
    "method": lambda solution: solution.method,
    "mesh_error": lambda solution: solution.mesh_error,
    "impulsive_delta_v_m_s": lambda solution: 1000 * solution.impulsive_delta_v_km_s,
    "finite_burn_loss_m_s": lambda solution: 1000 * solution.finite_burn_loss_km_s,
    "steering": lambda solution: solution.departure.steering,
    "coast_s": lambda solution: solution.departure.coast_s,
    "mesh_nodes": lambda solution: len(solution.mesh_times_s),
    **nested(ASYMPTOTE, lambda solution: solution.verification.asymptote, "verification_"),
    "verification_final_mass_kg": lambda solution: solution.verification.final_mass_kg,
    "verification_delta_v_m_s": lambda solution: 1000 * solution.verification.delta_v_km_s,
}
"""The keys that every finite-burn result has. With several burns they are totals."""

IMPULSE: Columns[Injection] = {
    **nested(ASYMPTOTE, lambda injection: injection.departure.target),
    "opportunity": lambda injection: injection.impulse.opportunity,
    "delta_v_m_s": lambda injection: 1000 * injection.impulse.delta_v_km_s,
    "delta_v_x_m_s": lambda injection: 1000 * injection.impulse.delta_v_vector_km_s[0],
    "delta_v_y_m_s": lambda injection: 1000 * injection.impulse.delta_v_vector_km_s[1],
    "delta_v_z_m_s": lambda injection: 1000 * injection.impulse.delta_v_vector_km_s[2],
    "final_mass_kg": lambda injection: injection.final_mass_kg,
    "propellant_mass_kg": lambda injection: injection.propellant_mass_kg,
    **nested(ELEMENTS, lambda injection: injection.impulse.park, "ignition_"),
    **nested(STATE, lambda injection: injection.impulse.before, "ignition_"),
    **_orbit("burnout_", lambda injection: injection.impulse.after),
}
"""The keys of an impulse. `ignition_` is just before it, and `burnout_` just after."""

_LIFTOFF: Columns[Liftoff] = {
    "liftoff_utc": lambda liftoff: liftoff.utc.isoformat(),
    "launch_azimuth_deg": lambda liftoff: DEGREES * liftoff.azimuth_rad,
    "park_arc_deg": lambda liftoff: DEGREES * liftoff.park_arc_rad,
}

_BURN: Columns[Burn] = {
    "start_s": lambda burn: burn.start_s,
    "duration_s": lambda burn: burn.duration_s,
    "delta_v_m_s": lambda burn: 1000 * burn.delta_v_km_s,
    "apogee_km": lambda burn: burn.apogee_km,
    "pitch_deg": lambda burn: _degrees(burn.pitch_rad),
    "yaw_deg": lambda burn: _degrees(burn.yaw_rad),
}


_VEHICLE: Columns[Departure] = {
    INITIAL_MASS.key: lambda departure: departure.mass_kg,
    THRUST.key: lambda departure: departure.thrust_n,
    SPECIFIC_IMPULSE.key: lambda departure: departure.isp_s,
}


_TIMES: Columns[FiniteBurn] = {
    "ignition_utc": lambda solution: utc_text(solution, 0.0),
    "burnout_utc": lambda solution: utc_text(solution, solution.elapsed_s),
    "final_utc": lambda solution: utc_text(
        solution, solution.elapsed_s + solution.departure.coast_s
    ),
}

_ARRIVAL: Columns[Arrival] = {
    "utc": lambda arrival: arrival.utc.isoformat(),
    "altitude_km": lambda arrival: arrival.altitude_km,
    "inclination_deg": lambda arrival: DEGREES * arrival.inclination_rad,
    "v_infinity_km_s": lambda arrival: arrival.v_infinity_km_s,
    "b_dot_t_km": lambda arrival: arrival.b_dot_t_km,
    "b_dot_r_km": lambda arrival: arrival.b_dot_r_km,
}


def utc_text(solution: FiniteBurn, seconds: float) -> str:
    """The time, in ISO 8601, that many seconds after a dated departure's first ignition."""
    return solution.utc_at(seconds).isoformat()


def finite_burn_columns(request: Request) -> Columns[FiniteBurn]:
    """`FINITE_BURN`, and after it the keys of the vehicle and of whatever else the run has."""
    columns = dict(FINITE_BURN)
    if request.site:
        columns |= nested(_LIFTOFF, _liftoff_of)
    if request.most_burns > 1:
        columns |= _of_each_burn(_BURN, request.most_burns)
        columns["elapsed_s"] = lambda solution: solution.elapsed_s
    columns |= nested(_VEHICLE, _departure_of)
    burns = range(request.most_burns if request.most_burns > 1 else 0)
    columns |= _of_each_burn({"altitude_km": lambda burn: burn.altitude_km}, len(burns))
    if request.is_dated:
        columns |= _TIMES | {f"burn{index + 1}_utc": partial(_burn_utc, index) for index in burns}
    if request.destination:
        columns |= nested(_ARRIVAL, _arrival_of, "arrival_")
    return columns


def _burn_utc(index: int, solution: FiniteBurn) -> str | None:
    burns = solution.burns
    return utc_text(solution, burns[index].start_s) if index < len(burns) else None


def _of_each_burn(columns: Columns[Burn], count: int) -> Columns[FiniteBurn]:
    """The columns of `count` burns. A row of a table may have fewer."""

    def of_burn(index: int) -> Columns[FiniteBurn]:
        def burn_of(solution: FiniteBurn) -> Burn | None:
            return solution.burns[index] if index < len(solution.burns) else None

        return nested(columns, burn_of, f"burn{index + 1}_")

    return {key: value_of for index in range(count) for key, value_of in of_burn(index).items()}


def impulse_columns(request: Request) -> Columns[Injection]:
    """`IMPULSE`, and after it the keys of any launch and of the vehicle."""
    columns = dict(IMPULSE)
    if request.site:
        columns |= nested(_LIFTOFF, _liftoff_of)
    columns |= nested(_VEHICLE, _departure_of)
    if request.site:
        columns["ignition_utc"] = columns["burnout_utc"] = lambda injection: injection.utc_text
    return columns


def result_keys(request: Request) -> list[str]:
    """The keys of a run's results in their order, with those that place a row in its window."""
    keys = list(impulse_columns(request) if request.impulsive else finite_burn_columns(request))
    if request.window_min is not None:
        keys.insert(keys.index(INITIAL_MASS.key), OFFSET_KEY)
    if request.has_azimuth_windows:
        keys.append(WINDOW_KEY)
    return keys
