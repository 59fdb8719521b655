"""`--constants` of another body: nothing may then say Earth."""

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

MARS = "mu = 42828.37; req = 3396.19; j2 = 1.96045e-3; flat = 0.00589; omega = 7.0882e-5;"
ORBIT = {"semimajor_axis": 3796.19, "eccentricity": 0, "C3": 6}
OEM = ("--oem", "a.oem", "--epoch", "2026-01-01")


@pytest.fixture
def about(socs, tmp_path):
    def solve(constants, *options, **others):
        (tmp_path / "c.m").write_text(constants)
        return socs("--constants", "c.m", *options, **others)

    return solve


def test_the_report_the_files_and_the_figures_name_the_body(about, tmp_path, monkeypatch):
    labels = []

    def keep_labels(figure, *_, **__):
        labels.extend(text.get_text() for text in figure.findobj(Text))

    monkeypatch.setattr(Figure, "savefig", keep_labels)
    done = about(MARS, *OEM, "--frame", "MCI", "--plot", **ORBIT)
    files = [(tmp_path / name).read_text() for name in ("a.oem", "hyper_socs.dat")]
    assert "CENTER_NAME = MARS\nREF_FRAME = MCI" in files[0]
    assert "oblate mars gravity model" in done.stdout
    assert "Mars-centred x (Mars radii)" in labels
    words = " ".join([done.stdout, done.stderr, *files, *labels]).lower().split()
    assert not {"earth", "earth's", "eci", "geocentric"} & set(words)


def test_an_ephemeris_under_the_earths_frame_gets_a_warning(about):
    assert "on the equator of Mars" in about(MARS, *OEM, **ORBIT).stderr


@pytest.mark.parametrize(
    ("constants", "options", "message"),
    [
        (MARS, ("--site", "20,0", "--liftoff", "2026-01-01"), "--site needs the Earth, and the mu"),
        ("omega = 0;", ("--site", "20,0", "--liftoff", "2026-01-01"), "and the omega"),
        ("mu = 62.6; req = 470; j2 = 0;", OEM, "--oem must name its centre"),
    ],
)
def test_what_needs_the_earth_is_refused(about, constants, options, message):
    assert message in about(constants, *options, status=2).stderr
