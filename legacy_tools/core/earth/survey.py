"""The former names of `orbit_geometry` and `OrbitGeometry`."""

from .orbit_geometry import OrbitGeometry as Survey
from .orbit_geometry import orbit_geometry as survey

__all__ = ["Survey", "survey"]
