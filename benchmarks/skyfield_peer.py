"""The state of hyper2.in to elements and asymptote, as a Skyfield user would convert it."""

from math import acos, asin, atan2, cos, degrees, sin

import numpy as np
from skyfield.elementslib import OsculatingElements
from skyfield.units import Distance, Velocity

MU = 398600.4415
position = Distance(km=np.array([3138.76206, -7739.06258, 1597.53617]))
velocity = Velocity(km_per_s=np.array([7.77691883, -1.20197070, 6.95070671]))
orbit = OsculatingElements(position, velocity, None, MU)
arglat = orbit.argument_of_periapsis.radians + acos(-1 / orbit.eccentricity)
tilt, node = orbit.inclination.radians, orbit.longitude_of_ascending_node.radians
print("C3", -MU / orbit.semi_major_axis.km)
print("RLA", degrees(node + atan2(cos(tilt) * sin(arglat), cos(arglat))) % 360)
print("DLA", degrees(asin(sin(tilt) * sin(arglat))))
