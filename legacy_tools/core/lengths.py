"""The lengths that are defined by convention, in km."""

FOOT_KM = 0.3048e-3
MILE_KM = 5280 * FOOT_KM
NAUTICAL_MILE_KM = 1.852
ASTRONOMICAL_UNIT_KM = 149597870.7
