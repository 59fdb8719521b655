"""Dated J2000 states to the Earth-fixed frame, with Skyfield on arrays and polars for the CSV.

Usage: skyfield_frames_peer.py dated.csv. It checks nothing, and prints only the six components.
For 200,000 states, Skyfield's nutation series takes over 4 GB of memory.
"""

import sys

import numpy as np
import polars as pl
from skyfield.api import load
from skyfield.framelib import itrs

ROTATION_RAD_S = np.array([0, 0, 7.292115e-5])

table = pl.read_csv(sys.argv[1], try_parse_dates=True)
utc = table["utc"].dt
fields = (utc.year(), utc.month(), utc.day(), utc.hour(), utc.minute(), utc.second(fractional=True))
rotation = itrs.rotation_at(load.timescale().utc(*(f.cast(float).to_numpy() for f in fields)))
position = np.einsum("ijn,nj->ni", rotation, table.select("rx_km", "ry_km", "rz_km").to_numpy())
velocity = np.einsum(
    "ijn,nj->ni", rotation, table.select("vx_km_s", "vy_km_s", "vz_km_s").to_numpy()
) - np.cross(ROTATION_RAD_S, position)
names = [f"ecf_{name}" for name in table.columns[1:]]
fixed = pl.DataFrame(np.hstack([position, velocity]), schema=names, orient="row")
table.hstack(fixed).write_csv(sys.stdout.buffer)
