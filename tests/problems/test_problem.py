import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, sparse

import optviz as ov


def test_missing_derivatives_are_differenced():
    x = np.array([-1.2, 1.0, 0.3])
    bare = ov.Problem(optimize.rosen)
    assert_allclose(bare.grad(x), optimize.rosen_der(x), rtol=1e-10)
    assert_allclose(bare.hess(x), optimize.rosen_hess(x), atol=1e-4)
    with_gradient = ov.Problem(optimize.rosen, optimize.rosen_der)
    assert_allclose(with_gradient.hess(x), optimize.rosen_hess(x), atol=1e-8)


@pytest.mark.parametrize("x", [1e-2, 1e-4, 1e-7])
def test_differences_stay_accurate_near_the_edge_of_the_domain(x):
    assert ov.Problem(lambda v: math.log(v[0])).grad([x])[0] == pytest.approx(1 / x, rel=1e-6)


def test_differences_are_one_sided_on_the_edge():
    problem = ov.Problem(lambda v: math.sqrt(v[0]) ** 4 + 3 * v[0])
    assert problem.grad([0.0])[0] == pytest.approx(3)


@pytest.mark.parametrize(
    "f", [lambda x: math.log(x[0]), lambda x: float(x[0]) ** 0.5, lambda x: np.sqrt(x[0]), "log(x)"]
)
def test_outside_its_domain_a_function_is_nan(f):
    assert math.isnan(ov.Problem(f).f([-1]))


def test_a_bug_in_the_users_function_is_not_swallowed():
    with pytest.raises(ValueError, match="invalid literal"):
        ov.newton(ov.Problem(lambda x: int("a")), [1])


def test_inputs_are_neither_modified_nor_frozen():
    def rude(x):
        x -= 1
        return x @ x

    x0 = np.array([3.0, 4.0])
    assert_allclose(ov.newton(ov.Problem(rude, x0=x0)).x, [1, 1])
    assert x0.tolist() == [3, 4]
    assert x0.flags.writeable


def test_a_gradient_that_reuses_its_buffer_does_not_corrupt_the_trace():
    buffer = np.empty(1)
    problem = ov.Problem(lambda x: x[0] ** 2, lambda x: np.multiply(2, x, out=buffer))
    assert ov.newton(problem, [3]).steps[0].grad[0] == 6


@pytest.mark.parametrize(
    "constraint",
    [
        "x^2 + 2y <= 1",
        optimize.NonlinearConstraint(lambda v: v[0] ** 2 + 2 * v[1] - 1, -np.inf, 0),
        {"type": "ineq", "fun": lambda v, k: 1 - v[0] ** 2 - k * v[1], "args": (2,)},
    ],
)
def test_every_spelling_of_a_constraint_means_the_same(constraint):
    (row,) = ov.Problem("x + y", constraints=constraint).constraints
    sign, x = (1 if row.upper[0] == 0 else -1), np.array([3.0, 1.0])
    assert_allclose(sign * row.fun(x), [10])
    assert_allclose(sign * row.jac(x), [[6, 2]])
    assert_allclose(row.hess(x, np.array([sign])), [[2, 0], [0, 0]], atol=1e-6)


def test_linear_constraints_may_be_sparse():
    given = optimize.LinearConstraint(sparse.csr_array([[1.0, 2.0]]), 0, 3)
    (row,) = ov.Problem("x + y", constraints=[given]).constraints
    assert (row.fun(np.ones(2))[0], row.lower[0], row.upper[0]) == (3, 0, 3)


@pytest.mark.parametrize(
    "bounds", [(0, None), [(0, None), (0, np.inf)], optimize.Bounds(0, np.inf)]
)
def test_bounds_as_scipy_takes_them(bounds):
    problem = ov.Problem("x + y", bounds=bounds)
    assert (problem.lower.tolist(), problem.upper.tolist()) == ([0, 0], [np.inf, np.inf])


def test_infinite_bounds_are_no_constraint():
    assert ov.newton(ov.Problem("x^2", bounds=[(None, None)]), [1]).success


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"f": 3}, TypeError, "f must be a formula"),
        ({"x0": [1, 2, 3]}, ValueError, r"length 2.*\(x, y\).*length 3"),
        ({"x0": [1, math.nan]}, ValueError, r"x0\[1\] is NaN"),
        ({"x0": [[1, 2], [3, 4]]}, ValueError, "flat list"),
        ({"x0": "12"}, TypeError, "real numbers"),
        ({"x0": [1j, 2]}, TypeError, "real numbers"),
        ({"grad": [1, 2]}, TypeError, "grad must be a function"),
        ({"bounds": [(0, 1)] * 3}, ValueError, "3 pairs"),
        ({"bounds": [(2, 1), (0, 1)]}, ValueError, "no room"),
        ({"bounds": (math.nan, 1)}, ValueError, "NaN"),
        ({"constraints": "x + y"}, ValueError, "needs <="),
        ({"constraints": "x < 1"}, ValueError, "strict"),
        ({"constraints": [5]}, TypeError, r"constraints\[0\]"),
        ({"constraints": {"type": "le"}}, ValueError, "'eq', 'ineq'"),
        ({"variables": ["x"]}, ValueError, "lacks y"),
        ({"window": (1, 0, 0, 1)}, ValueError, "left < right"),
    ],
)
def test_bad_arguments_name_the_cause(options, error, cause):
    with pytest.raises(error, match=cause):
        ov.Problem(**{"f": "x^2 + y^2", **options})


@pytest.mark.parametrize(
    ("options", "error", "cause"),
    [
        ({"f": lambda x: x}, ValueError, "f must return one number"),
        ({"f": lambda x, y: x * y}, TypeError, "as one vector"),
        ({"f": lambda x: None}, TypeError, "f must return numbers"),
        ({"f": lambda x: x[2]}, ValueError, "past the end of x"),
        ({"grad": lambda x: [1, 2, 3]}, ValueError, r"grad must return shape \(2,\)"),
        ({"hess": lambda x: np.eye(3)}, ValueError, r"hess must return shape \(2, 2\)"),
    ],
)
def test_callables_of_the_wrong_shape_are_named(options, error, cause):
    with pytest.raises(error, match=cause):
        ov.newton(ov.Problem(**{"f": lambda x: x @ x, **options}), [1, 2])
