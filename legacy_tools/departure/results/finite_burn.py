"""A verified optimum as the library's record, and the choice between two opportunities."""

from __future__ import annotations

from dataclasses import replace

from legacy_tools.core.numeric import TAU, centred
from legacy_tools.core.orbits.elements import state_to_elements
from legacy_tools.core.orbits.park_orbit import departure_planes, opportunity_of
from legacy_tools.departure.limits.floor import Floor
from legacy_tools.departure.problem import duration_of, propellant_of
from legacy_tools.departure.solution import MASS_TIE, FiniteBurn, Verification
from legacy_tools.departure.solve.refinement import SCHEMES, VerifiedOptimum
from legacy_tools.departure.solve.scaled_problem import ScaledProblem

from .timeline import Timeline


def finite_burn(
    problem: ScaledProblem, verified: VerifiedOptimum, opportunity: int, timeline: Timeline
) -> FiniteBurn:
    """The record of one opportunity, without its dates."""
    departure, scaling, flight = problem.departure, problem.scaling, verified.flight
    formulation, trajectory = verified.optimum
    burns, delta_v_km_s = timeline.burns(), trajectory.delta_v * scaling.speed_km_s
    reached = problem.target.reached(timeline.final_state())
    if reached.rla_rad > TAU - 1e-10:  # short of a full turn by the solver's tolerance alone
        reached = replace(reached, rla_rad=0.0)
    floor = formulation.constraint(Floor)
    return FiniteBurn(
        departure=departure,
        opportunity=opportunity,
        final_mass_kg=departure.mass_kg - propellant_of(departure, delta_v_km_s),
        thrust_duration_s=duration_of(departure, delta_v_km_s),
        delta_v_km_s=delta_v_km_s,
        pitch_rad=burns[0].pitch_rad if len(burns) == 1 else None,
        yaw_rad=burns[0].yaw_rad if len(burns) == 1 else None,
        ignition=burns[0].ignition,
        burnout=burns[-1].burnout,
        final=timeline.final_state(),
        asymptote=reached,
        verification=Verification(
            problem.target.reached(flight.final), flight.final_mass_kg, flight.delta_v_km_s
        ),
        lowest_altitude_km=scaling.altitude_km(trajectory.lowest_radius),
        impulsive_delta_v_km_s=problem.origin.least_impulse * scaling.speed_km_s,
        other_final_mass_kg=None,
        method=next(name for name, scheme in SCHEMES.items() if scheme is formulation.scheme),
        mesh_times_s=tuple(time_s for burn in burns for time_s in burn.mesh_times_s),
        mesh_error=trajectory.error,
        _trajectory=timeline,
        burns=burns,
        is_lifted=floor is not None and floor.shortfall(trajectory) * scaling.length_km > -0.1,
        start_s=timeline.start_s,
    )


def chosen(solutions: list[FiniteBurn]) -> tuple[int, FiniteBurn]:
    """The one with more mass or, on a tie, the one nearer the user's RAAN, with its index."""
    if len(solutions) == 1:
        return 0, solutions[0]
    departure = solutions[0].departure
    mu, most_kg = departure.constants.mu_km3_s2, max(each.final_mass_kg for each in solutions)
    raans = [state_to_elements(each.ignition, mu).raan_rad for each in solutions]
    tied = [n for n, each in enumerate(solutions) if each.final_mass_kg > most_kg * (1 - MASS_TIE)]
    index = min(tied, key=lambda n: abs(centred(raans[n] - departure.raan_rad)))
    best, planes = solutions[index], departure_planes(departure.park, departure.target)
    if len(planes) == 2 and abs(centred(raans[0] - raans[1])) > 1e-3:
        return index, replace(best, other_final_mass_kg=solutions[1 - index].final_mass_kg)
    # There is one opportunity after all: number it as the impulsive report would.
    number = opportunity_of(departure.park, departure.target, raans[index])
    return index, replace(best, opportunity=number)
