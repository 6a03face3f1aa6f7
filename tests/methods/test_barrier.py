from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import null_space

import optviz as ov
from tests.helpers import assert_guarantees, corrupted, seeds, verdicts
from tests.methods.programs import assert_kkt, roomy

LP = ov.examples.lecture_lp()


def test_the_reference_central_points_and_their_limit():
    problem = ov.examples.parabola_on_interval()
    reference = [2.3316495735, 2.7906640179]
    assert_allclose(ov.central_path(problem, mu=[1, 0.2]).path[:, 0], reference, atol=1e-10, rtol=0)
    trace = ov.barrier(problem)
    assert_allclose(trace.path[trace["kind"] == "central"][:2, 0], reference, rtol=1e-8)
    assert_allclose([trace.x[0], trace.multipliers.upper[0]], [3, 0.8], rtol=1e-7)


@pytest.mark.parametrize(
    ("problem", "center"),
    [
        (LP, [1.50560821, 1.27851372]),
        (ov.LP([1, 1], bounds=[(-1, 3), (10, 11)]), [1, 10.5]),
        (ov.LP([1], [[1], [1]], [1, 1]), [1 / 3]),
        (ov.LP([1, 2, 3], A_eq=[[1, 1, 1]] * 2, b_eq=[3, 3]), [1, 1, 1]),
        (ov.Problem("x + y", constraints="(x - 1)^2 + (y + 2)^2 <= 1"), [1, -2]),
    ],
)
def test_analytic_centers(problem, center):
    trace = ov.analytic_center(problem)
    assert trace.success
    assert_allclose(trace.x, center, atol=5e-9)
    assert_guarantees(trace)


@pytest.mark.parametrize("bounds", [(0, None), [(0, 1), (None, None)]])
def test_an_unbounded_set_has_no_center(bounds):
    trace = ov.analytic_center(ov.LP([1, 1], bounds=bounds))
    assert trace.status == "unbounded" and "no analytic center" in trace.message


@pytest.mark.parametrize("method", [ov.barrier, ov.central_path, ov.affine_scaling])
@settings(max_examples=15)
@given(seed=seeds, quadratic=st.booleans())
def test_guarantees_and_optimality_on_random_programs(method, seed, quadratic):
    trace = method(roomy(seed, quadratic))
    assert_kkt(trace)
    assert_guarantees(trace)


@settings(max_examples=15)
@given(seeds)
def test_curved_constraints_from_outside(seed):
    rng = np.random.default_rng(seed)
    center, c = rng.normal(size=(2, 3))
    ball = {"type": "ineq", "fun": lambda x: 1 - (x - center) @ (x - center)}
    trace = ov.barrier(
        ov.Problem(lambda x: c @ x, constraints=ball), center + 5 * rng.normal(size=3) + 9
    )
    assert trace.success and "phase I" in trace["kind"]
    assert_allclose(trace.x, center - c / np.linalg.norm(c), atol=1e-6)
    assert trace.multipliers.inequalities[0] == pytest.approx(np.linalg.norm(c) / 2, rel=1e-5)
    assert_guarantees(trace)


@pytest.mark.parametrize(
    ("problem", "status", "optimum"),
    [
        (
            ov.Problem("x log x + y log y", constraints="x + y = 1", bounds=(0, None)),
            "converged",
            -np.log(2),
        ),
        (ov.Problem("-x^2", bounds=(-1, 2), x0=[0.5]), "converged", -4),
        (ov.Problem("(x - 1)^4 + y^2", x0=[3, 3]), "converged", 0),
        (
            ov.Problem("xy", constraints="x + 2y <= 4", bounds=(0, None), maximize=True),
            "converged",
            2,
        ),
        (ov.LP([1, 0]), "converged", 0),
        (ov.LP([1e6, 1e-6], bounds=(1, 2)), "converged", 1e6),
        (ov.Problem("x", constraints=["x^2 + y^2 <= 1", "x + y >= 3"]), "infeasible", None),
        (ov.Problem("x", constraints="x^2 + y^2 <= 0"), "failed", None),
        (ov.Problem("x", constraints="(x - 1e4)^2 + y^2 <= 100"), "converged", 9990),
        # Feasible, but the default start is a stationary point of the violation.
        (ov.Problem("x", constraints=["x^2 + y^2 >= 1", "x^2 + y^2 <= 4"]), "failed", None),
        (ov.Problem("x^2 - y", constraints="y >= x^2"), "unbounded", None),
    ],
)
def test_awkward_problems(problem, status, optimum):
    trace = ov.barrier(problem)
    assert trace.status == status, trace.message
    assert optimum is None or trace.fun == pytest.approx(optimum, rel=1e-7, abs=1e-7)


def test_a_curved_set_with_no_interior_is_sent_to_a_method_that_takes_it():
    message = ov.barrier(ov.Problem("x", constraints="x^2 + y^2 <= 0")).message
    assert "no interior" in message and "ov.trust_region_sqp" in message


def test_the_affine_scaling_direction_and_its_tangency_at_the_center():
    lp = ov.examples.lecture_lp(standard=True)
    x = ov.analytic_center(lp).x
    Z = null_space(lp.A_eq * x)
    textbook = -x * (Z @ Z.T @ (x * lp.c))
    d = ov.affine_scaling(lp, x, step="dikin").steps[1].d
    assert_allclose(d / np.linalg.norm(d), textbook / np.linalg.norm(textbook), atol=1e-10)
    assert_allclose(1e5 * (ov.central_path(lp, mu=1e5).x - x), textbook, atol=1e-3)


@pytest.mark.parametrize(
    ("method", "k", "check", "change"),
    [
        (ov.barrier, 2, "Interior", lambda step: {"x": step.x + 9}),
        (ov.central_path, 2, "Gap", lambda step: {"mu": 1.01 * step.mu}),
        (ov.central_path, 2, "Descent along the path", lambda step: {"fun": step.fun - 1}),
        (ov.analytic_center, 2, "Barrier falls", lambda step: {"x": step.x / 9}),
        (ov.affine_scaling, 1, "Dikin's ellipsoid", lambda step: {"d": 1.1 * step.d}),
        (ov.affine_scaling, 1, "Descent", lambda step: {"fun": 0.0}),
    ],
)
def test_a_corrupted_trace_fails_its_check(method, k, check, change):
    trace = method(LP)
    assert verdicts(trace)[check] is True
    assert verdicts(corrupted(trace, k, **change(trace.steps[k])))[check] is False


def test_descent_along_the_path_does_not_apply_without_convexity():
    trace = ov.barrier(ov.Problem("-x^2", bounds=(-1, 2), x0=[0.5]))
    assert verdicts(trace)["Descent along the path"] is None


@pytest.mark.parametrize(
    ("solve", "cause"),
    [
        (
            partial(ov.barrier, ov.Problem("x", constraints="x^2 + y^2 = 1")),
            "equalities to be linear",
        ),
        (partial(ov.barrier, LP, shrink=1), "shrink"),
        (partial(ov.central_path, LP, mu=[1, 0]), "mu must be positive"),
        (partial(ov.affine_scaling, ov.examples.lens()), r"ov\.trust_region_sqp"),
        (partial(ov.barrier, ov.Problem("x", constraints="log(x) >= 0"), [-1]), "NaN or infinite"),
    ],
)
def test_bad_input_names_the_cause(solve, cause):
    with pytest.raises(ValueError, match=cause):
        solve()
