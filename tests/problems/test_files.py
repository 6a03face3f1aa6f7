import gzip

import numpy as np
import pytest

import optviz as ov

# max x + 2y + 7 with 1 ≤ x + y ≤ 4, x − y = −1, y ≤ 9. The set of right-hand sides is named
# like a row.
MPS = """NAME          SMALL
OBJSENSE
    MAX
ROWS
 N  GAIN
 L  CAP
 E  TIE
COLUMNS
    X         GAIN               1.0   CAP                1.0
    X         TIE                1.0
    Y         GAIN               2.0   CAP                1.0
    Y         TIE               -1.0
RHS
    CAP       CAP                4.0   TIE               -1.0
    CAP       GAIN              -7.0
RANGES
    RNG       CAP                3.0
BOUNDS
 UP BND       Y                  9.0
ENDATA
"""
QPS = "NAME\nROWS\n N f\nCOLUMNS\n x f -3\n y f -3\nQUADOBJ\n x x 2\n y x 1\n y y 2\nENDATA\n"


def read(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return ov.read(folder / name)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.mps", MPS),
        ("A.MPS.GZ", gzip.compress(MPS.encode())),
        ("windows.mps", MPS.replace("\n", "\r\n").encode("utf-16")),
        ("marked.mps", MPS.encode("utf-8-sig")),
        ("free.mps", "\n".join(" ".join(line.split()) for line in MPS.splitlines())),
        ("spaces in names.mps", MPS.replace("CAP", "C P")),
        ("fortran.mps", MPS.replace("    4.0", "0.4D+01")),
        ("no set name.mps", MPS.replace("\n    CAP", "\n       ")),
        (
            "a.lp",
            "max\n X + 2 Y + 7\nst\n X + Y <= 4\n X + Y >= 1\n X - Y = -1\nbounds\n Y <= 9\nend\n",
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_every_form_is_the_same_problem(tmp_path, name, content):
    lp = read(tmp_path, name, content)
    assert (type(lp), lp.variables, sorted(lp.b_ub), lp.upper[1]) == (ov.LP, ("X", "Y"), [-1, 4], 9)
    assert ov.mehrotra(lp).fun == pytest.approx(13.5)


def test_a_quadratic_objective(tmp_path):
    qp = read(tmp_path, "a.qps", QPS)
    assert qp.H.toarray().tolist() == [[2, 1], [1, 2]]
    assert np.allclose(ov.mehrotra(qp).x, 1)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.mps", MPS.replace(" UP", " UI"), r"1 integer variable \(Y"),
        ("a.lp", "min\n x\nst\n x >= 1\ngeneral\n x\nend\n", "integer"),
        ("a.qps", QPS.replace("y x 1", "y x 5"), "nonconvex"),
        ("a.mps", MPS[: MPS.index("RHS")], "without ENDATA"),
        ("a.mps", MPS.replace("4.0", "4,O"), "line 14: '4,O' is not a number"),
        ("a.mps", MPS.replace("Y         TIE", "Y         TYE"), "no row 'TYE'"),
        ("a.mps", MPS.replace("X         TIE", "X         CAP"), "duplicate"),
        ("a.mps", "", "ENDATA"),
        ("a.lp", "my shopping list", "a.lp"),
        ("a.lp", "min\n x\nst\n x + >= \n", "a.lp"),
        ("a.lp", "min\n x\nst\n 2 (x + y) >= 1\nend\n", "multiply out"),
        ("a.txt", "min x\r\nx >= 1,000", r"a\.txt: 1,000 is ambiguous.*line 2, column 6"),
        ("a.mps.gz", gzip.compress(MPS.encode())[:40], "damaged gzip"),
        ("a.mps", bytes(range(256)), "not text"),
        ("a.xlsx", MPS, "must end in"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_file_that_does_not_fit_is_refused_with_the_cause(tmp_path, name, content, cause):
    with pytest.raises(ValueError, match=cause):
        read(tmp_path, name, content)


def test_a_missing_file(tmp_path):
    with pytest.raises(FileNotFoundError):
        ov.read(tmp_path / "nowhere.mps")
