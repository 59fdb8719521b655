"""Small files in the layouts of other tools, and a way to see what a reader makes of them."""

import warnings
from typing import NamedTuple

from legacy_tools import InputError, LeapSeconds
from legacy_tools.cli.row_work import utc_texts
from legacy_tools.formats.sources.recognition import Source
from legacy_tools.formats.tables.columns import STATE_COLUMNS, Wanted

FIRST = [7000.0, -1200.0, 900.0, 1.5, 10.2, 4.8]
SECOND = [6686.0, 4808.25, 3483.0, -2.125, 9.5, 3.75]

OPM = """\
CCSDS_OPM_VERS = 2.0
CREATION_DATE = 2019-01-01T00:00:00
ORIGINATOR = TEST

COMMENT X = 1 is no keyword here
OBJECT_NAME = PROBE 1
OBJECT_ID = 2020-001A
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC

EPOCH = 2020-01-01T00:00:00.000
X = 7000.0 [km]
Y = -1200.0 [km]
Z = 900.0
X_DOT = 1.5 [km/s]
Y_DOT = 10.2 [km/s]
Z_DOT = 4.8
GM = 398600.25 [km**3/s**2]
COV_REF_FRAME = RTN
CX_X = 0.1
MAN_EPOCH_IGNITION = 2020-01-02T00:00:00
MAN_REF_FRAME = RTN
MAN_DV_1 = 0.5 [km/s]
"""

OEM = """\
CCSDS_OEM_VERS = 2.0
CREATION_DATE = 2019-01-01T00:00:00
ORIGINATOR = TEST

META_START
OBJECT_NAME = PROBE 1
CENTER_NAME = EARTH
REF_FRAME = EME2000
TIME_SYSTEM = UTC
START_TIME = 2020-01-01T00:00:00
STOP_TIME = 2020-01-01T00:10:00
META_STOP
COMMENT 1 2 3 4 5 6 7
2020-01-01T00:00:00 7000.0 -1200.0 900.0 1.5 10.2 4.8
2020-01-01T00:10:00 6686.0 4808.25 3483.0 -2.125 9.5 3.75 0.01 0.02 0.03

COVARIANCE_START
EPOCH = 2020-01-01T00:00:00
COV_REF_FRAME = RTN
1.0
0.1 1.0
0.1 0.1 1.0
0.1 0.1 0.1 1.0
0.1 0.1 0.1 0.1 1.0
1000.0 0.1 0.1 0.1 0.1 1.0
EPOCH = 2020-01-01T00:10:00
1.0
COVARIANCE_STOP

META_START
OBJECT_NAME = PROBE 2
CENTER_NAME = MARS
REF_FRAME = ICRF
TIME_SYSTEM = TT
START_TIME = 2020-032T00:01:09.184
STOP_TIME = 2020-032T00:11:09.184
META_STOP
2020-032T00:01:09.184 7.0e+003 -1.2e+003 9.0e+002 +1.5 010.2 4.8
"""

STATE_VECTOR = """\
<stateVector><EPOCH>2020-01-01T00:00:00</EPOCH>
<X units="km">7000.0</X><Y units="m">-1200000</Y><Z> 900.0 </Z>
<X_DOT units="km/s">1.5</X_DOT><Y_DOT>10.2</Y_DOT><Z_DOT>4.8</Z_DOT></stateVector>
"""


def xml_message(kind, data=STATE_VECTOR, center="EARTH"):
    return f"""\
<{kind} id="CCSDS_{kind.upper()}_VERS" version="2.0">
<header><ORIGINATOR>TEST</ORIGINATOR></header>
<body><segment><metadata><OBJECT_NAME>R&amp;D 1</OBJECT_NAME><CENTER_NAME>{center}</CENTER_NAME>
<REF_FRAME>EME2000</REF_FRAME><TIME_SYSTEM>UTC</TIME_SYSTEM></metadata>
<data>{data}</data></segment></body>
</{kind}>
"""


STK = """\
stk.v.11.0
# a remark
BEGIN Ephemeris
NumberOfEphemerisPoints 2
ScenarioEpoch 31 Dec 2016 23:55:00.000000
InterpolationMethod Lagrange
CentralBody Earth
CoordinateSystem J2000
BEGIN SegmentBoundaryTimes
0.0
600.0
END SegmentBoundaryTimes
EphemerisTimePosVel
0.0 7000000 -1200000 900000 1500 10200 4800

600.0 6686000 4808250 3483000 -2125 9500 3750
END Ephemeris
"""

HORIZONS_HEADER = """\
 GM= 62.6   RAD= 470   X= 1.0  Y= 2.0  Z= 3.0
*******************************************************************************
Target body name: Probe (spacecraft) (-999)       {source: test}
Center body name: Earth (399)                     {source: DE441}
Center-site name: BODY CENTER
*******************************************************************************
Output units    : KM-S
Output type     : GEOMETRIC cartesian states
Reference frame : ICRF
*******************************************************************************
"""

HORIZONS_TEXT = f"""{HORIZONS_HEADER}\
JDTDB
   X     Y     Z
   VX    VY    VZ
   LT    RG    RR
*******************************************************************************
$$SOE
2458849.500000000 = A.D. 2020-Jan-01 00:00:00.0000 TDB
 X = 7.000000E+03 Y =-1.200000E+03 Z = 9.000000E+02
 VX= 1.500000E+00 VY= 1.020000E+01 VZ= 4.800000E+00
 LT= 2.387960E-02 RG= 7.158911E+03 RR= 3.603900E-01
2458849.506944444 = A.D. 2020-Jan-01 00:10:00.0000 TDB
 X = 6.686000E+03 Y = 4.808250E+03 Z = 3.483000E+03
 VX=-2.125000E+00 VY= 9.500000E+00 VZ= 3.750000E+00
 LT= 2.982630E-02 RG= 8.941660E+03 RR= 4.980270E+00
$$EOE
*******************************************************************************
"""

HORIZONS_CSV = f"""{HORIZONS_HEADER}\
   JDTDB,   Calendar Date (TDB),   delta-T,   X,   Y,   Z,   VX,   VY,   VZ,
*******************************************************************************
$$SOE
2458849.500000000, A.D. 2020-Jan-01 00:00:00.0000, 69.18, 7000.0, -1200.0, 900.0, 1.5, 10.2, 4.8,
2458849.506944444, A.D. 2020-Jan-01 00:10:00.0000, 69.18, 6686, 4808.25, 3483, -2.125, 9.5, 3.75,
$$EOE
*******************************************************************************
"""


class Row(NamedTuple):
    line: int
    state: list
    utc: str
    axes: str
    center: str
    name: str
    mu: float
    error: str
    warnings: str


class Found(NamedTuple):
    """The rows, the warnings about the whole file, and the refusal that ended the reading."""

    rows: list
    warnings: str
    refusal: str
    why_no_epoch: str

    @property
    def states(self):
        """The states of a file that gave no trouble at all."""
        assert not (self.warnings or self.refusal)
        assert not any(row.error or row.warnings for row in self.rows)
        return [value for row in self.rows for value in row.state]


def changed(text, *pairs):
    """The text with the first occurrence of each old part replaced by the new one after it."""
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return text


def read_text(folder, text, encoding="utf-8"):
    path = folder / "input"
    path.write_bytes(text.encode(encoding))
    rows, refusal, why_no_epoch = [], "", ""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            for block in Source(str(path)).read(Wanted(STATE_COLUMNS, times="optional")).blocks:
                rows += _rows(block)
                why_no_epoch = "" if block.epoch else block.why_no_epoch
        except InputError as error:
            refusal = str(error).removeprefix(str(path))
    return Found(rows, "; ".join(str(each.message) for each in caught), refusal, why_no_epoch)


def _rows(block):
    times = utc_texts(block, LeapSeconds()) or [None] * len(block)
    return [
        Row(
            block.lines[row],
            [block.values[column.key][row] for column in STATE_COLUMNS],
            times[row],
            block.frame.axes,
            block.center.name,
            block.object_names[row],
            block.mu_km3_s2,
            block.errors.get(row, ""),
            "; ".join(block.warnings.get(row, [])),
        )
        for row in range(len(block))
    ]
