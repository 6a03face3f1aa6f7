import math
from functools import partial

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import sparse

import optviz as ov
from tests.helpers import assert_guarantees, corrupted, seeds, verdicts
from tests.methods.programs import assert_kkt, degenerate, in_other_units, roomy, simplex

LECTURE = partial(
    ov.primal_dual,
    ov.examples.lecture_lp(standard=True),
    [2, 2, 1.4, 0.4, 1.2],
    y0=[-5, -5, -5],
    s0=[2, 3, 5, 5, 5],
    sigma=0.5,
    tol=0.01,
)
METHODS = {
    "ratio test": ov.primal_dual,
    "N2": partial(ov.primal_dual, neighborhood=ov.N2(0.5), sigma=0.4),
    "Ninf": partial(ov.primal_dual, neighborhood=ov.Ninf(0.5), feasible=True),
    "NminusInf": partial(ov.primal_dual, neighborhood=ov.NminusInf(0.01), feasible=True),
    "Nsymmetric": partial(ov.primal_dual, neighborhood=ov.Nsymmetric(0.1)),
    "short": ov.short_step,
    "predictor-corrector": ov.predictor_corrector,
    "mehrotra": ov.mehrotra,
    "box": ov.box_qp,
    "box largest": partial(ov.box_qp, step="largest", start=1),
}
every_method = pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)


def test_the_lectures_iterates():
    trace = LECTURE(max_step=math.inf)
    first = trace.steps[1]
    assert_allclose(
        [first.alpha, *first.x[:2], first.mu],
        [1.15860140, 3.03104895, 1.64923077, 2.10349650],
        atol=5e-9,
        rtol=0,
    )
    assert trace.nit == 7
    assert_allclose(trace.x[:2], [4.64451640, 2.25472349], atol=5e-9, rtol=0)


def test_the_lectures_iterates_with_the_cap():
    trace = LECTURE()
    assert_allclose(trace["mu"], 5 * 0.5 ** np.arange(10))
    assert_allclose(trace.x[:2], [4.63765758, 2.26452554], atol=5e-9, rtol=0)


@every_method
def test_answers_are_in_the_users_variables_and_sense(method):
    trace = method(ov.examples.lecture_lp())
    assert_allclose([*trace.x, trace.fun], np.array([60, 30, 240]) / 13, atol=1e-6)
    assert_allclose(trace.multipliers.inequalities, [70 / 13, 0, 10 / 13], atol=1e-6)


@every_method
@settings(max_examples=12)
@given(seed=seeds, quadratic=st.booleans())
def test_guarantees_and_optimality_on_random_problems(method, seed, quadratic):
    trace = method(roomy(seed, quadratic))
    assert_kkt(trace)
    assert_guarantees(trace)


@given(seeds)
def test_separate_steps(seed):
    trace = ov.primal_dual(roomy(seed), separate=True)
    assert_kkt(trace)
    assert_guarantees(trace)


@settings(max_examples=120)
@given(seeds)
@example(2_459_944_229)  # Its ray is found only to 1e-9, and must be polished.
def test_mehrotra_on_degenerate_lps_in_any_units(seed):
    lp = degenerate(seed)
    status, optimum = simplex(lp)
    for problem in (in_other_units(lp, seed), lp):
        trace = ov.mehrotra(problem)
        assert trace.status == status
        if trace.success:
            assert trace.fun == pytest.approx(optimum, rel=1e-6, abs=1e-6)
    if trace.success:
        assert_kkt(trace, 1e-5)


@pytest.mark.parametrize(
    "method", [ov.primal_dual, ov.predictor_corrector, ov.barrier, ov.affine_scaling]
)
@given(seed=seeds.filter(lambda seed: seed % 4))
def test_other_methods_are_right_or_say_that_they_need_an_interior(method, seed):
    lp = degenerate(seed)
    status, optimum = simplex(lp)
    trace = method(lp)
    if "no interior" in trace.message:
        assert (trace.status, status) == ("failed", "converged")
    else:
        assert trace.status == status
        assert not trace.success or trace.fun == pytest.approx(optimum, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize(
    ("problem", "status", "optimum"),
    [
        (ov.LP([1, 2]), "converged", 0),
        (ov.LP([0], bounds=(None, None)), "converged", 0),
        (ov.LP([1], bounds=(None, None)), "unbounded", None),
        (ov.LP([1, 2], bounds=[(3, 3), (4, 4)]), "converged", 11),
        (ov.LP([1, 2], A_eq=[[1, 1]], b_eq=[8], bounds=[(3, 3), (4, 4)]), "infeasible", None),
        (ov.LP([1], [[0]], [-1]), "infeasible", None),
        (ov.LP([-1, 0], A_eq=[[0, 1], [0, 1]], b_eq=[1, 2]), "infeasible", None),
        (ov.LP([1], [[1], [-1]], [1, -1.00001]), "infeasible", None),
        (ov.LP([-1], [[1e-6]], [1e6]), "converged", -1e12),
        (ov.LP([1, 1], [[-1, -1]], [-0.5], bounds=(-1e12, 1e30)), "converged", 0.5),
        (ov.QP(np.eye(2), [1, 1], A_eq=[[1, 1]], b_eq=[2], bounds=(None, None)), "converged", 3),
        (ov.QP([[1, -1], [-1, 1]], [-1, 0]), "unbounded", None),
        (ov.QP([[1e-6]], [-1]), "converged", -5e5),
        (ov.Problem("(x - 2)^2 + y", constraints=["y >= x", "x >= 0"]), "converged", 1.75),
    ],
)
def test_mehrotra_on_edge_cases(problem, status, optimum):
    trace = ov.mehrotra(problem)
    assert trace.status == status
    assert optimum is None or trace.fun == pytest.approx(optimum, rel=1e-7, abs=1e-7)


@settings(max_examples=100)
@given(seeds)
def test_contradictory_equalities_are_proved_infeasible_in_any_units(seed):
    lp = degenerate(seed)
    row = np.random.default_rng(seed).integers(1, 4, lp.n)
    A, b = np.vstack([lp.A_eq, row, 2 * row]), [*lp.b_eq, 5, 8]
    broken = ov.LP(lp.c, lp.A_ub, lp.b_ub, A, b, np.column_stack([lp.lower, lp.upper]))
    assert ov.mehrotra(in_other_units(broken, seed)).status == "infeasible"


def test_a_sparse_lp_with_a_dense_column_stays_sparse():
    n = 10_000
    steps = sparse.diags_array([1.0, -1.0], offsets=[0, 1], shape=(n - 1, n))
    A = sparse.hstack([sparse.vstack([steps, -steps]), -np.ones((2 * n - 2, 1))])
    bounds = [(0, 0), *[(None, None)] * (n - 2), (n - 1, n - 1), (0, None)]
    trace = ov.mehrotra(ov.LP(np.eye(1, n + 1, n)[0], A, np.zeros(2 * n - 2), bounds=bounds))
    assert trace.fun == pytest.approx(1, abs=1e-6)  # The least largest step from 0 to n − 1.
    assert sparse.issparse(trace.steps[0]._form.A)
    assert ov.figure(trace).axes


@pytest.mark.parametrize(
    "method",
    [
        ov.short_step,
        ov.predictor_corrector,
        ov.box_qp,
        ov.barrier,
        ov.analytic_center,
        ov.central_path,
    ],
)
def test_a_method_that_needs_an_interior_says_when_there_is_none(method):
    trace = method(ov.LP([1, 2], [[1, 1], [-1, -1]], [1, -1]))
    assert trace.status == "failed" and "no interior" in trace.message


def test_the_predictor_corrector_alternates_and_short_steps_are_full():
    lp = ov.examples.random_lp(16)
    assert ov.predictor_corrector(lp)["kind"][1:5].tolist() == ["predictor", "corrector"] * 2
    mu = ov.short_step(lp)["mu"]
    assert_allclose(mu[1:] / mu[:-1], 0.9, rtol=1e-5)


@pytest.mark.parametrize(
    ("solve", "check", "change"),
    [
        (LECTURE, "Interior", lambda step: {"s": 0 * step.s}),
        (LECTURE, "Gap", lambda step: {"fun": step.fun + 1e-3}),
        (LECTURE, "Orthogonality", lambda step: {"ds": step.ds + 1e-3 * step.dx}),
        (LECTURE, "Progress", lambda step: {"sigma": 0.499}),
        (partial(LECTURE, s0=[1] * 5), "Residuals", lambda step: {"y": step.y + 1e-3}),
        (
            partial(LECTURE, neighborhood=ov.NminusInf(0.3)),
            "Neighborhood",
            lambda step: {"s": step.s * [0.1, 1, 1, 1, 1]},
        ),
        (
            partial(ov.predictor_corrector, ov.examples.lecture_lp()),
            "Corrector",
            lambda step: {"kind": "corrector"},
        ),
    ],
)
def test_a_corrupted_trace_fails_its_check(solve, check, change):
    trace = solve()
    assert verdicts(trace)[check] is True
    assert verdicts(corrupted(trace, 1, **change(trace.steps[1])))[check] is False


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"sigma": 1.5}, ValueError, "sigma"),
        ({"damping": 1}, ValueError, "damping"),
        ({"s0": [1, 1, 0, 1, 1]}, ValueError, r"s0\[2\] is 0"),
        ({"y0": [1, 1]}, ValueError, "y0 must have length 3"),
        ({"neighborhood": ov.N2(0.5)}, ValueError, r"not in N2\(0.5\).*0.4 to 1.4"),
        ({"neighborhood": "N2"}, TypeError, "neighborhood"),
        ({"neighborhood": ov.N2(0.9), "separate": True}, ValueError, "separate"),
        ({"feasible": True}, ValueError, "leave out y0"),
    ],
)
def test_bad_options_name_the_cause(options, error, cause):
    with pytest.raises(error, match=cause):
        LECTURE(**options)


def test_starts_and_problems_that_do_not_fit_are_refused():
    with pytest.raises(ValueError, match=r"strictly within its bounds, but x0\[1\] is 0"):
        ov.primal_dual(ov.examples.lecture_lp(), [1, 0])
    with pytest.raises(ValueError, match=r"ov\.trust_region_sqp"):
        ov.mehrotra(ov.examples.lens())
    with pytest.raises(ValueError, match="bounded feasible set"):
        ov.box_qp(ov.QP([[1]], [1]))
