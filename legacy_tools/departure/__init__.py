"""The finite burns that take a spacecraft from an orbit to its departure. Start at `solver.py`.

A departure is an origin, phases and a target, under a force model, within limits.

    problem.py    what the user asks, in km, s and rad
    posing.py     picks the origin, the target, the forces and the limits, and scales them
    model/        the phases and their equations, and what an end, a force or a limit must offer
    ends/         the origins, the targets and the dates
    forces/       the forces
    limits/       the limits
    solve/        from impulses to an optimum; it names no particular end, force or limit
    verify/       the independent flight of that optimum
    results/      the optimum in the user's units, as the records of `solution.py`, with advice
"""
