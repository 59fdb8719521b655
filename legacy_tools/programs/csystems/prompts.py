"""The original's prompts for user input, by the name of the item that each asks for."""

DATE = "please input the calendar date\n(1 <= month <= 12, 1 <= day <= 31, year = all digits!)"
JULIAN_DATE = "please input the UTC Julian date"

_CLOCK_RANGE = "(0 <= hours <= 24, 0 <= minutes <= 60, 0 <= seconds <= 60)"
TIME = {
    "utc": f"please input the Universal Coordinated Time (UTC)\n{_CLOCK_RANGE}",
    "tdb": f"please input the Barycentric Dynamical Time (TDB)\n{_CLOCK_RANGE}",
}

_ASKED = {
    "latitude": "the geodetic latitude (degrees)\n(-90 <= latitude <= +90)",
    "east longitude": "the east longitude (degrees)\n(0 <= east longitude <= 360)",
    "altitude": "the geodetic altitude (kilometers)\n(altitude > 0)",
    **{f"{x} position": f"the position vector {x}-component (kilometers)" for x in "xyz"},
    **{f"{x} velocity": f"the velocity vector {x}-component (km/sec)" for x in "xyz"},
    "semimajor axis": "the semimajor axis (kilometers)\n(semimajor axis > 0)",
    "eccentricity": "the orbital eccentricity (non-dimensional)\n(0 <= eccentricity < 1)",
    "inclination": "the orbital inclination (degrees)\n(0 <= inclination <= 180)",
    "argument of perigee": "the argument of perigee (degrees)\n(0 <= argument of perigee <= 360)",
    "RAAN": "the right ascension of the ascending node (degrees)\n(0 <= raan <= 360)",
    "true anomaly": "the true anomaly (degrees)\n(0 <= true anomaly <= 360)",
    "declination": "the geocentric declination (degrees)\n(-90 <= declination <= +90)",
    "flight path angle": "the relative flight path angle (degrees)\n"
    "(-90 <= flight path angle <= +90)",
    "azimuth": "the relative azimuth angle (degrees)\n(0 <= azimuth <= 360)",
    "position magnitude": "the position magnitude (kilometers)",
    "velocity magnitude": "the relative velocity magnitude (kilometers/second)",
    "semiparameter": "the semiparameter (kilometers)",
    "f element": "the f element",
    "g element": "the g element",
    "h element": "h",
    "k element": "k",
    "true longitude": "the true longitude (degrees)",
}
BY_ITEM = {name: f"please input {asked}" for name, asked in _ASKED.items()}
BY_ITEM["x velocity"] = "\n" + BY_ITEM["x velocity"]
BY_ITEM |= {"date": DATE, "time": TIME["utc"]}

SKIPPED_WHEN_ZERO = {"argument of perigee": "eccentricity", "RAAN": "inclination"}
