"""The real commands against the numbers that the manuals and the original csystems print."""

import math

import pytest
from support import EXPECTED, INPUTS, assert_report, run


def golden(program, name):
    return (EXPECTED / program / f"{name}.txt").read_text()


def title_of(context, column):
    """The title above a table's number, or the label before a lone one."""
    if context[-1].lstrip()[0].isalpha():
        return context[-1]
    return [title for title in context[-2].split("  ") if title.strip()][column].strip()


def last_digit(expected, actual, *_):
    """One unit in the 15th digit, for other platforms."""
    return abs(actual - expected) < 1.5 * 10 ** (math.floor(math.log10(abs(expected))) - 14)


def test_hyperbola_metric():
    report = run("hyperbola", INPUTS / "hyperbola/hyper2.in")
    assert_report(report.stdout, golden("hyperbola", "hyper2"), last_digit)
    assert report.stderr == ""


def test_hyperbola_english():
    """The golden file has the manual's numbers, those of the echo divided by 0.3048 m."""
    report = run("hyperbola", INPUTS / "hyperbola/hyper1.in").stdout
    close = lambda expected, actual, *_: math.isclose(expected, actual, rel_tol=2e-14)  # noqa: E731
    assert_report(report, golden("hyperbola", "hyper1"), close)


def csystems_tolerance(calculation):
    def close(expected, actual, context, column):
        title, miss = title_of(context, column), abs(actual - expected)
        if "components of the TLE" in context:
            return miss <= 2e-7
        if "classical mean orbital elements" in context:
            units = {"(km)": 2e-5, "eccentricity": 1e-8, "(deg)": 1e-4, "(hrs)": 1e-8}
            return miss <= units[title.split()[-1]]
        if title in ("lan (deg)", "east longitude (deg)"):
            return miss <= 1e-8
        if calculation in ("geodetic-eci", "eci-ecf", "fpc-eci") and title[0] in "rv":
            return miss <= (2e-7 if title.endswith("(km)") else 1e-9)
        return math.isclose(expected, actual, rel_tol=1e-12, abs_tol=1e-10)

    return close


WHEN = {
    "julian-date": "2013-05-07T09:00:00",
    "calendar-date": "2456407.93090278",
    "gast": "2013-05-07T09:00:00",
    "utc-tt": "2013-04-25T10:20:30",
    "utc-tdb": "2013-04-25T10:20:30",
    "tdb-utc": "2013-04-25T10:20:30",
}
CSYSTEMS = sorted(path.stem for path in (EXPECTED / "csystems").glob("*.txt"))


@pytest.mark.parametrize("name", [name for name in CSYSTEMS if "demosvoe" not in name])
def test_csystems(name):
    """A golden file is INPUT.CALCULATION.txt. On purpose, its TLE is valid, unlike the original's,
    and rounds the eccentricity where that one truncates."""
    source, calculation = name.split(".")
    given = ["--at", WHEN[calculation]] if source == "at" else [INPUTS / f"csystems/{source}.dat"]
    report = run("csystems-batch", "--calc", calculation, *given).stdout
    assert_report(report, golden("csystems", name), csystems_tolerance(calculation))


def test_demosvoe():
    """Its numbers have 16 digits less their trailing zeros, so no fixed width."""
    report = run("csystems-batch", "--calc", "demosvoe", INPUTS / "csystems/demosvoe.dat").stdout
    found, wanted = (
        [line.split(" = ") for line in text.splitlines()]
        for text in (report, golden("csystems", "demosvoe.demosvoe"))
    )
    assert [line[0] for line in found] == [line[0] for line in wanted]
    for (_, *ours), (label, *theirs) in zip(found, wanted, strict=True):
        assert ours == [f"{float(text):.16g}" for text in ours]
        assert [*map(float, ours)] == pytest.approx([*map(float, theirs)], rel=1e-12), label


def test_each_calculation_of_the_originals_has_a_golden_file():
    from legacy_tools.programs.csystems.calculations import CALCULATIONS

    originals = {each.name for each in CALCULATIONS if each.code} | {"demosvoe"}
    assert {name.split(".")[1] for name in CSYSTEMS} == originals


def finite_burn_tolerance(expected, actual, context, column):
    title = title_of(context, column)
    target = 1e-5 if "verification of SOCS solution" in context else 1e-8
    for words, tolerance in (
        (("mass", "duration", "inclination", "raan"), 1e-4),
        (("right ascension", "declination", "orbital energy"), target),
        (("sma",), 0.05),
        (("eccentricity", "period"), 1e-6),
        (("(km)",), 0.01),
        (("(kps)",), 1e-5),
        (("delta-v", "deg"), 1e-3),
    ):
        if any(word in title for word in words):
            return abs(actual - expected) <= tolerance
    return False


@pytest.mark.parametrize("name", ["hyper3", "hyper4"])
def test_hyper_socs(name, tmp_path):
    """On purpose, hyper4.txt has pitch and yaw the other way round from the manual, which
    prints each under the other's label."""
    report = run("hyper-socs", INPUTS / f"hyper_socs/{name}.in", cwd=tmp_path).stdout
    assert_report(report, golden("hyper_socs", name), finite_burn_tolerance)
    assert {path.name for path in tmp_path.iterdir()} == {f"{name}.csv", "hyper_socs.dat"}


def test_impulsive(tmp_path):
    def close(expected, actual, context, column):
        if title_of(context, column) == "true anomaly (deg)":
            return abs(math.remainder(actual - expected, 360)) < 1e-12
        return "D" not in context[-1] and math.isclose(expected, actual, rel_tol=1e-12)

    report = run("hyper-socs", "--impulsive", INPUTS / "hyper_socs/hyper3.in", cwd=tmp_path).stdout
    assert_report(report, golden("hyper_socs", "hyper3.impulsive"), close)
    assert not list(tmp_path.iterdir())


def test_a_wrong_digit_shows_as_a_diff():
    expected = golden("hyperbola", "hyper2")
    with pytest.raises(AssertionError, match=r"\+right ascension \(RLA\) +29.6501671123398"):
        assert_report(expected.replace("1123395", "1123398"), expected, last_digit)
