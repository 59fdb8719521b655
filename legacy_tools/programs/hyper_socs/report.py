"""The report of a finite-burn departure."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from legacy_tools.core.orbits.asymptotes import Asymptote
from legacy_tools.core.orbits.elements import period_s, state_to_elements
from legacy_tools.core.orbits.state import State
from legacy_tools.core.solar_system.bodies import body_named
from legacy_tools.departure.problem import Departure
from legacy_tools.departure.solution import Burn, FiniteBurn
from legacy_tools.departure.tracked_orbit import TrackedOrbit
from legacy_tools.formats.fortran import d_format
from legacy_tools.formats.fortran_layout import boxed, orbit_block, quantity, word
from legacy_tools.formats.records import DEGREES

from .records import utc_text
from .wording import body_name, target_words

if TYPE_CHECKING:
    from legacy_tools.core.earth.launch import Launch, Liftoff
    from legacy_tools.core.solar_system.arrival import Flight

BANNER = """
**************************************
*         Program hyper_socs         *
*                                    *
*   Earth orbit-to-interplanetary    *
* trajectory optimization with SOCS  *
*                                    *
*            May 30, 2006            *
**************************************

please input the name of the simulation definition file"""

_DIGITS = 12


def report(solution: FiniteBurn) -> str:
    """The legacy report, which differs between the two kinds of steering."""
    departure, mu = solution.departure, solution.departure.constants.mu_km3_s2
    parts = [
        "\nprogram hyper_socs\n",
        f"\n{_gravity_model(departure)}\n",
        f"\n{departure.steering} attitude steering\n",
    ]
    if departure.launch and solution.liftoff:
        parts += [boxed("launch"), launch_lines(departure.launch, solution.liftoff)]
    if isinstance(departure.park, TrackedOrbit):
        parts.append(_orbit("tracked state", departure.park.state, mu))
    if solution.ignition_utc:
        parts += [boxed("times"), _times(solution)]
    parts += [
        _orbit("beginning of finite burn", solution.ignition, mu),
        _orbit("end of finite burn", solution.burnout, mu),
        masses(departure.mass_kg, solution.final_mass_kg),
        quantity("thrust duration", solution.thrust_duration_s, "seconds"),
        _speed("delta-v", solution.delta_v_km_s),
    ]
    if len(solution.burns) > 1:
        parts += [boxed("table of burns"), _burn_table(solution.burns), _ignitions(solution)]
        parts.append(quantity("elapsed time", solution.elapsed_s, "seconds"))
    elif solution.pitch_rad is not None and solution.yaw_rad is not None:
        parts.append(quantity("pitch angle", DEGREES * solution.pitch_rad, "degrees"))
        parts.append(quantity("yaw angle", DEGREES * solution.yaw_rad, "degrees"))
    if departure.coast_s:
        parts.append(_orbit("end of final coast", solution.final, mu))
    parts.append(_asymptote(f"outgoing {target_words(departure).conic}", solution.asymptote))
    if departure.steering == "fixed":
        parts.append(quantity("final coast duration", departure.coast_s, "seconds"))
    else:
        parts.append(_verification(solution))
    if solution.cruise:
        parts.append(_arrival(solution.cruise))
    return "".join(parts)


def _gravity_model(departure: Departure) -> str:
    if departure.model == "full":
        kernel = departure.ephemeris.name if departure.ephemeris else "DE421"
        return f"full gravity model: earth to J4, with the sun and the moon of {kernel}"
    shape = "oblate" if departure.oblate else "spherical"
    return f"{shape} {body_name(departure.constants).lower()} gravity model"


def _times(solution: FiniteBurn) -> str:
    departure = solution.departure
    seconds = (
        {"tracked state": solution.start_s} if isinstance(departure.park, TrackedOrbit) else {}
    )
    seconds |= {"ignition": 0.0, "burnout": solution.elapsed_s}
    if departure.coast_s:
        seconds["end of final coast"] = solution.elapsed_s + departure.coast_s
    return "".join(word(name, f"{utc_text(solution, each)} UTC") for name, each in seconds.items())


def _ignitions(solution: FiniteBurn) -> str:
    """The altitude and any time of each ignition, where the burns are dated or may be anywhere."""
    if not (solution.ignition_utc or solution.departure.apogee_burns):
        return ""
    table = _numbered_rows(["ignition alt (km)"], [[burn.altitude_km] for burn in solution.burns])
    if not solution.ignition_utc:
        return table
    times = ["ignition (UTC)", *(utc_text(solution, burn.start_s) for burn in solution.burns)]
    lines = zip(table.splitlines()[1:], times, strict=True)
    return "\n" + "".join(f"{line:{_DIGITS + 16}}{time}\n" for line, time in lines)


def _arrival(flight: Flight) -> str:
    arrival = flight.arrival
    return (
        boxed(f"arrival at {body_named(flight.body).called}")
        + word("periapsis", f"{arrival.utc.isoformat()} UTC")
        + quantity("altitude", arrival.altitude_km, "kilometers")
        + quantity("inclination", DEGREES * arrival.inclination_rad, "degrees")
        + quantity("v-infinity", arrival.v_infinity_km_s, "km/sec")
        + quantity("b dot t", arrival.b_dot_t_km, "kilometers")
        + quantity("b dot r", arrival.b_dot_r_km, "kilometers")
    )


def extended_report(solution: FiniteBurn) -> str:
    """What `--extended` adds."""
    other_kg = solution.other_final_mass_kg
    parts = [
        _verification(solution) if solution.departure.steering == "fixed" else "",
        boxed("details of the solution"),
        word("opportunity", solution.opportunity),
        "" if other_kg is None else quantity("other opportunity's mass", other_kg, "kilograms"),
        _speed("impulsive delta-v", solution.impulsive_delta_v_km_s),
        _speed("finite-burn loss", solution.finite_burn_loss_km_s),
        quantity("lowest altitude", solution.lowest_altitude_km, "kilometers"),
        word("collocation method", solution.method),
        word("mesh nodes", len(solution.mesh_times_s)),
        quantity("mesh error", solution.mesh_error),
    ]
    return "".join(parts)


def masses(initial_kg: float, final_kg: float) -> str:
    """The lines of the final mass and of the propellant."""
    final = quantity("final mass", final_kg, "kilograms")
    return final + quantity("propellant mass", initial_kg - final_kg, "kilograms")


def launch_lines(launch: Launch, liftoff: Liftoff) -> str:
    """The block of a launch, without its heading."""
    return (
        quantity("site latitude", DEGREES * launch.latitude_rad, "degrees")
        + quantity("site east longitude", DEGREES * launch.east_longitude_rad, "degrees")
        + word("heading", launch.heading)
        + word("lift-off", f"{liftoff.utc.isoformat()} UTC")
        + quantity("launch azimuth", DEGREES * liftoff.azimuth_rad, "degrees")
        + quantity("park arc", DEGREES * liftoff.park_arc_rad, "degrees")
        + quantity("park coast", liftoff.park_coast_s, "seconds")
    )


def _burn_table(burns: Sequence[Burn]) -> str:
    """A row for each burn. Fixed steering adds a second table, of the attitudes."""
    timings, attitudes = [], []
    for burn in burns:
        apogee = [] if burn.apogee_km is None else [burn.apogee_km]
        timings.append([burn.start_s, burn.duration_s, 1000 * burn.delta_v_km_s, *apogee])
        if burn.pitch_rad is not None and burn.yaw_rad is not None:
            attitudes.append([DEGREES * burn.pitch_rad, DEGREES * burn.yaw_rad])
    titles = ("start (sec)", "duration (sec)", "delta-v (mps)", "apogee alt (km)")
    text = _numbered_rows(titles, timings)
    if attitudes:
        text += _numbered_rows(("pitch (deg)", "yaw (deg)"), attitudes)
    return text


def _numbered_rows(titles: Sequence[str], rows: Sequence[Sequence[float]]) -> str:
    width = _DIGITS + 10
    lines = ["burn" + "".join(title.center(width) for title in titles)]
    for number, values in enumerate(rows, 1):
        cells = [d_format(value, _DIGITS).center(width) for value in values]
        lines.append(f"{number:4}" + "".join(cells))
    return "\n" + "".join(f"{line.rstrip()}\n" for line in lines)


def _speed(label: str, speed_km_s: float) -> str:
    return quantity(label, 1000 * speed_km_s, "meters/second")


def _orbit(title: str, state: State[float], mu_km3_s2: float) -> str:
    elements = state_to_elements(state, mu_km3_s2)
    period_min = (period_s(elements, mu_km3_s2) or 0.0) / 60
    return boxed(title) + orbit_block(elements, state, period_min, _DIGITS)


def _asymptote(title: str, outgoing: Asymptote[float]) -> str:
    return (
        boxed(title)
        + quantity("right ascension", DEGREES * outgoing.rla_rad, "degrees")
        + quantity("declination", DEGREES * outgoing.dla_rad, "degrees")
        + quantity("orbital energy", outgoing.c3_km2_s2, "(km/sec)**2")
    )


def _verification(solution: FiniteBurn) -> str:
    flown = solution.verification
    return (
        _asymptote("verification of SOCS solution", flown.asymptote)
        + masses(solution.departure.mass_kg, flown.final_mass_kg)
        + _speed("delta-v", flown.delta_v_km_s)
    )
