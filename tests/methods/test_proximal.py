import re
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import LinearConstraint, linprog, nnls

import optviz as ov
from tests.helpers import assert_guarantees, corrupted, seeds, verdicts

pytestmark = pytest.mark.filterwarnings("error")

exact = ov.variable_metric_proximal
inexact = partial(exact, inexact=True)
power = partial(ov.bregman_proximal, kernel="power")
METRIC = [ov.proximal_point, exact, inexact]
INTERIOR = [exact, inexact, ov.bregman_proximal, power]
KERNELS = ["kl", "power", ov.Kernel.power(1.3, 0.2), "t log(t) + t^2", "t^2 - log(t)"]
few = settings(max_examples=15)


def least_squares(rng):
    n = rng.integers(1, 7)
    A, b = rng.standard_normal((n + 2, n)), rng.standard_normal(n + 2)
    A, b = (10 ** rng.uniform(-1, 1) * data for data in (A, b))
    return ov.QP(A.T @ A, -A.T @ b, x0=10 ** rng.uniform(-2, 1, n)), nnls(A, b)[0]


def affine(a, b):
    return "(" + " + ".join(f"({aj})x{j + 1}" for j, aj in enumerate(a)) + f" - ({b}))"


def l1_misfit(rng):
    """Whole numbers, so that kinks coincide and repeat."""
    n = rng.integers(1, 5)
    A = np.vstack([np.eye(n), rng.integers(-2, 3, (rng.integers(0, 5), n))])
    b = A @ rng.integers(1, 4, n) + rng.integers(-1, 2, len(A)) * (rng.random(len(A)) < 0.4)
    formula = " + ".join(f"abs{affine(*row)}" for row in zip(A, b, strict=True))
    x0 = rng.uniform(0.3, 4, n)
    coded = ov.Problem(lambda x: abs(A @ x - b).sum(), lambda x: np.sign(A @ x - b) @ A, x0=x0)
    return ov.Problem(formula, x0=x0), coded, A, b


def quasiconvex(rng):
    """An increasing function of a convex quadratic, or that quadratic over an affine function."""
    bowl, solution = least_squares(rng)
    lowest, c = bowl.f(solution), rng.uniform(0, 2, len(solution))

    def q(x):
        return bowl.f(x) - lowest

    f, grad = [
        (lambda x: np.log1p(q(x)), lambda x: bowl.grad(x) / (1 + q(x))),
        (lambda x: -1 / (1 + q(x)), lambda x: bowl.grad(x) / (1 + q(x)) ** 2),
        (
            lambda x: q(x) / (1 + c @ x),
            lambda x: (bowl.grad(x) - q(x) * c / (1 + c @ x)) / (1 + c @ x),
        ),
    ][rng.integers(3)]
    return ov.Problem(f, grad, x0=bowl.x0), solution


def assert_sound(trace):
    assert trace.status in ("converged", "max_iter"), trace.message
    assert_guarantees(trace)


@pytest.mark.parametrize(
    ("r", "wanted"),
    [(2, [0.11067622, 0.01267550, 0.00132215]), (3, [0.23919111, 0.07813651, 0.02545239])],
)
def test_reference_iterates_and_the_honest_status(r, wanted):
    trace = exact(ov.QP([[2, 0.5], [0.5, 1]], [-2, 1]), [2, 2], r=r, alpha=0.5)
    assert trace.path[[10, 100, 1000], 1] == pytest.approx(wanted, abs=5e-9)
    assert trace.status == "max_iter"
    assert f"KKT error is {trace.steps[-1].kkt_error:.2g}" in trace.message
    assert trace.steps[-1].kkt_error >= trace.x[1]


def test_kullback_leibler_on_a_linear_function_is_multiplicative():
    c, x0 = np.array([3.0, 0.2, -0.5]), np.array([1.0, 2.0, 0.5])
    trace = ov.bregman_proximal(ov.LP(c), x0, beta=lambda k: 2 / (k + 1), max_iter=12)
    sums = np.cumsum(np.arange(13)) / 2
    np.testing.assert_allclose(trace.path, x0 * np.exp(-np.outer(sums, c)), rtol=1e-12)


def test_the_classical_step_on_an_absolute_value_is_soft_thresholding():
    trace = ov.proximal_point(ov.Problem("|x| + |y|"), [2.2, -0.7], beta=2)
    wanted = np.maximum([2.2, 0.7] - np.arange(len(trace.steps))[:, None] / 2, 0) * [1, -1]
    np.testing.assert_allclose(trace.path, wanted, atol=1e-14)
    assert trace.steps[2].grad == pytest.approx([1, -0.4])  # Strictly inside [−1, 1].
    assert trace.success


@few
@given(seeds, st.sampled_from([2, 2.5, 4]))
def test_guarantees_on_convex_quadratics(seed, r):
    problem, solution = least_squares(np.random.default_rng(seed))
    for method in [ov.proximal_point, partial(exact, r=r), partial(inexact, r=r), power]:
        trace = method(problem, solution=solution, max_iter=12)
        assert_sound(trace)
        assert verdicts(trace)["Decrease"]


@few
@given(seeds)
def test_guarantees_on_maxima_of_curved_functions(seed):
    rng = np.random.default_rng(seed)
    data = rng.uniform(0.2, 3, (3, 3)).round(2)
    bowls = ", ".join(f"(x - {a})^2 + {w}(y - {b})^2" for a, b, w in data)
    problem = ov.Problem(f"max({bowls}) + |x - y|/2 + exp(x/3)", x0=rng.uniform(0.2, 5, 2))
    probes = rng.uniform(-1, 5, (200, 2))
    for method in METRIC:
        trace = method(problem, max_iter=12)
        assert_sound(trace)
        for step in trace.steps:
            near = step.x + 1e-3 * (probes - 2)
            for z in (probes, near):
                assert (problem.values(z) >= step.fun + (z - step.x) @ step.grad - 1e-10).all()


@few
@given(seeds)
def test_l1_problems_by_formula_and_by_subgradients_agree_with_a_linear_program(seed):
    typed, coded, A, b = l1_misfit(np.random.default_rng(seed))
    m, n = A.shape
    rows = np.block([[A, -np.eye(m)], [-A, -np.eye(m)]])
    least = linprog([0] * n + [1] * m, rows, [*b, *-b], bounds=(None, None)).fun
    for method in METRIC:
        traces = [method(problem, max_iter=25) for problem in (typed, coded)]
        for trace in traces:
            assert_sound(trace)
            assert not trace.success or "r" in trace.options or trace.fun == pytest.approx(least)
        if method is not inexact:
            np.testing.assert_allclose(traces[0].path[:2], traces[1].path[:2], atol=1e-7)


@few
@given(seeds, st.sampled_from(KERNELS), st.sampled_from([1e-6, 0.05, 1.0, 30.0]))
def test_bregman_guarantees_on_quasiconvex_functions(seed, kernel, beta):
    problem, solution = quasiconvex(np.random.default_rng(seed))
    trace = ov.bregman_proximal(problem, kernel=kernel, beta=beta, solution=solution, max_iter=10)
    assert_sound(trace)
    assert verdicts(trace)["Fejér"]
    assert trace.path.min() > 0


@few
@given(seeds, st.sampled_from([ov.proximal_point, ov.bregman_proximal, power]))
def test_a_vanishing_beta_solves_nonnegative_least_squares(seed, method):
    problem, solution = least_squares(np.random.default_rng(seed))
    trace = method(problem, beta=lambda k: 0.3**k, tol=1e-9)
    assert trace.success, trace.message
    assert trace.x == pytest.approx(solution, abs=1e-5)
    assert trace.multipliers.lower == pytest.approx(problem.grad(trace.x), abs=1e-8)


@pytest.mark.parametrize(
    ("method", "check", "changes"),
    [
        (ov.proximal_point, "Implicit step", {"beta": 1.1}),
        (ov.proximal_point, "Decrease", {"fun": 5.0}),
        (ov.proximal_point, "Fejér", {"x": np.array([3.0, 3.0])}),
        (exact, "Implicit step", {"grad": np.array([1.0, 1.0])}),
        (exact, "Interior", {"x": np.array([4.1, 1.0])}),
        (exact, "Decrease", {"beta": 100.0}),
        (exact, "Fejér", {"x": np.array([3.0, 3.0])}),
        (exact, "Estimate", {"grad": np.array([0.01, 0.01])}),
        (inexact, "Error rule", {"grad": np.array([1.0, 1.0])}),
        (inexact, "Interior", {"x": np.array([4.1, 1.0])}),
        (inexact, "Decrease", {"fun": 5.99}),
        (ov.bregman_proximal, "Implicit step", {"beta": 1.1}),
        (ov.bregman_proximal, "Decrease", {"fun": 5.9}),
        (ov.bregman_proximal, "Fejér", {"x": np.array([3.0, 3.0])}),
        (ov.bregman_proximal, "Three points", {"beta": 1.1}),
    ],
)
def test_a_corrupted_trace_fails_its_check(method, check, changes):
    trace = method(ov.examples.tilted_bowl(), solution=[1, 0], max_iter=5)
    assert verdicts(trace)[check] is True
    assert verdicts(corrupted(trace, 1, **changes))[check] is False


def test_checks_that_need_convexity_do_not_apply_to_a_concave_function():
    trace = exact(ov.Problem("sqrt(x) + y"), [1, 1], max_iter=5)
    assert verdicts(trace)["Decrease"] is None


@pytest.mark.parametrize("method", METRIC)
@pytest.mark.parametrize(
    ("problem", "solution"),
    [
        (ov.examples.l1_corner(), [1, 1]),
        (ov.examples.kinked_line(), [1]),
        (ov.Problem("min(2 - |x - 1|, 9 - x) - (y - 2)^2", maximize=True, x0=[3, 3]), [1, 2]),
        (ov.Problem("sqrt((x - 1)^2 + (y - 2)^2) + x/4", x0=[3, 3]), [1, 2]),
        (ov.Problem("exp(|x - 1|) + (y - 2)^2", x0=[3, 3]), [1, 2]),
        (ov.Problem("x log(x)", x0=[3]), [1 / np.e]),
    ],
)
def test_solutions_at_kinks_are_reached(method, problem, solution):
    trace = method(problem)
    assert trace.success and trace.x == pytest.approx(solution, abs=1e-6)
    assert_guarantees(trace)


@pytest.mark.parametrize("kernel", ["kl", "power"])
@pytest.mark.parametrize("size", [1, 1000])
def test_terms_that_cancel_at_the_boundary_do_not_stall_the_inner_solver(kernel, size):
    problem = ov.Problem(f"{size}(x - 1)^3 + {size}", x0=[3])
    trace = ov.bregman_proximal(problem, kernel=kernel, beta=lambda k: size * 30 * 0.8**k)
    assert trace.success and trace.x[0] <= 1e-8


def test_the_inexact_method_does_less_inner_work_per_step():
    problem = ov.Problem("exp(x - y) + exp(y - 1) + exp(1 - x)", x0=[4, 0.5])
    loose, tight = (method(problem, max_iter=8) for method in (inexact, exact))
    assert loose["inner_iterations"][1:].sum() < tight["inner_iterations"][1:].sum() / 2
    assert tight["inner_residual"][1:].max() < 1e-9 < loose["inner_residual"][1:].min()


@pytest.mark.parametrize("kernel", ["kl", "power"])
def test_a_bounded_beta_stops_on_the_terrace_and_a_vanishing_one_does_not(kernel):
    run = partial(ov.bregman_proximal, ov.examples.terrace(), kernel=kernel, tol=1e-3)
    held, freed = run(beta=5), run(beta=lambda k: 5 * 0.8**k)
    assert held.success and held.x == pytest.approx([3], abs=0.05)
    assert "not a global minimizer" in held.message
    assert freed.success and freed.x == pytest.approx([1], abs=1e-3)
    assert "not a" not in freed.message


@pytest.mark.parametrize(
    ("example", "solution"), [(ov.examples.cost_ratio, [1, 0]), (ov.examples.crater, [1, 1])]
)
def test_quasiconvex_examples_are_not_convex_and_are_solved(example, solution):
    problem = example()
    assert np.linalg.eigvalsh(problem.hess(problem.x0))[0] < 0
    assert ov.bregman_proximal(problem).x == pytest.approx(solution, abs=1e-6)


@pytest.mark.parametrize("method", [exact, partial(ov.bregman_proximal, tol=1e-320)])
def test_five_thousand_steps_toward_the_boundary_stay_positive_and_play(method):
    trace = method(ov.QP(np.diag([0, 0]), [5, 0.01]), [1, 1], max_iter=5000)
    assert trace.nit == 5000 and trace.path.min() > 0
    assert_guarantees(trace)
    assert "Thinned" in ov.play(trace)._picture.scene.note


@pytest.mark.parametrize("method", INTERIOR)
def test_a_tiny_step_is_not_convergence(method):
    trace = method(ov.Problem("(x - 1)^2 + (y - 1)^2"), [1, 1e-30], max_iter=20)
    assert abs(trace.path[1] - trace.path[0]).max() < 1e-20
    assert trace.status in ("stalled", "max_iter") and "KKT error is 2" in trace.message


@pytest.mark.parametrize("method", [ov.proximal_point, *INTERIOR])
def test_an_unbounded_subproblem_is_reported(method):
    assert method(ov.Problem("-x^3"), [1]).status == "unbounded"


@pytest.mark.parametrize("method", INTERIOR)
def test_every_way_to_say_x_is_nonnegative_gives_the_same_run(method):
    bowl = partial(ov.Problem, "x^2 + xy/2 + y^2/2 - 2x + y")
    free = bowl()
    problems = [
        free,
        bowl(bounds=(0, None)),
        bowl(constraints=["x >= 0", "0 <= 2y"]),
        bowl(constraints="y >= 0", bounds=[(0, None), (None, None)]),
        bowl(constraints=LinearConstraint(np.eye(2), 0)),
        bowl(constraints={"type": "ineq", "fun": lambda x: x}),
        ov.QP([[2, 0.5], [0.5, 1]], [-2, 1]),
        ov.QP([[-2, -0.5], [-0.5, -1]], [2, -1], maximize=True),
    ]
    traces = [method(problem, [2, 2], max_iter=4) for problem in problems]
    for trace in traces:
        np.testing.assert_allclose(trace.path, traces[0].path, rtol=1e-9)
    assert not free.constrained and traces[0].problem.lower.tolist() == [0, 0]
    lower, by_rows = traces[0].multipliers.lower, traces[2].multipliers
    assert by_rows.inequalities == pytest.approx(lower / [1, 2]) and not by_rows.lower.any()


def test_the_classical_method_leaves_the_orthant_unless_bounds_bind_its_steps():
    assert ov.proximal_point(ov.examples.tilted_bowl()).x == pytest.approx([10 / 7, -12 / 7])
    boxed = ov.proximal_point(ov.QP(np.eye(2), [-3, 1], bounds=(0, 2)), [1, 1])
    assert boxed.success and boxed.x.tolist() == [2, 0]
    assert [*boxed.multipliers.lower, *boxed.multipliers.upper] == pytest.approx([0, 1, 1, 0])


def test_a_kernel_from_functions_matches_the_built_in_one():
    own = ov.Kernel(lambda t: t * np.log(t), lambda t: np.log(t) + 1)
    runs = [ov.bregman_proximal(ov.examples.crater(), kernel=k, max_iter=5) for k in (own, "kl")]
    np.testing.assert_allclose(runs[0].path, runs[1].path, rtol=1e-9)
    assert own.distance([0, 2], [3, 1]) == pytest.approx(3 + 2 * np.log(2) - 1)
    assert ov.Kernel.power(2, 0.5).distance(4, 1) == pytest.approx(9 + 0.5)


BOWL = ov.examples.tilted_bowl()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: exact(BOWL, [1, 0]), "x0 must be strictly positive"),
        (lambda: ov.bregman_proximal(BOWL, [-1, 1]), "x0[0] = -1"),
        (lambda: exact(BOWL, r=1.9), "r must be a finite number ≥ 2"),
        (lambda: exact(BOWL, alpha=1.5), "alpha"),
        (lambda: exact(BOWL, solution=[1, -1]), "solution"),
        (lambda: ov.proximal_point(BOWL, beta=0), "beta must be a finite number > 0"),
        (lambda: ov.bregman_proximal(BOWL, beta=lambda k: 2 - k), "beta(2)"),
        (lambda: ov.bregman_proximal(BOWL, beta=lambda k: 1 / k), "k counts from 0"),
        (lambda: exact(ov.LP([1, 1], [[1, 1]], [3]), [1, 1]), "ov.barrier"),
        (lambda: exact(ov.LP([1, 1], A_eq=[[1, 0]], b_eq=[0]), [1, 1]), "other than x ≥ 0"),
        (lambda: exact(ov.Problem("x", constraints="x^3 >= 0"), [1]), "other than x ≥ 0"),
        (lambda: exact(ov.Problem("x", constraints="x >= 1"), [2]), "other than x ≥ 0"),
        (lambda: exact(ov.Problem("x + y", constraints="x >= 0"), [1, 1]), "every variable"),
        (lambda: exact(ov.LP([1], bounds=(0, 2)), [1]), "no other bounds"),
        (lambda: ov.proximal_point(ov.LP([1]), [-1]), "within the problem's bounds"),
        (lambda: ov.bregman_proximal(BOWL, kernel="euclidean"), "not zone coercive"),
        (lambda: ov.bregman_proximal(BOWL, kernel=ov.Kernel.power(1)), "→ 1 as t → ∞"),
        (lambda: ov.bregman_proximal(BOWL, kernel="exp(t)"), "→ 1 as t → 0"),
        (lambda: ov.bregman_proximal(BOWL, kernel="sin(t)"), "strictly convex"),
        (lambda: ov.bregman_proximal(BOWL, kernel="x + y"), "one variable"),
        (lambda: ov.Kernel(np.exp, np.log), "not the derivative"),
        (lambda: ov.bregman_proximal(ov.examples.l1_corner()), "variable_metric_proximal"),
    ],
)
def test_bad_input_gets_a_clear_message(call, words):
    with pytest.raises(ValueError, match=re.escape(words)):
        call()


def test_a_smooth_concave_function_is_told_to_be_convex():
    trace = ov.variable_metric_proximal(ov.Problem("sqrt(x)", x0=[2]))
    assert trace.status == "stalled" and "solved. f must be convex" in trace.message


@pytest.mark.parametrize("method", [ov.variable_metric_proximal, ov.bregman_proximal])
def test_variables_that_are_declared_free_are_not_made_nonnegative(method):
    for problem in (ov.QP([[2]], [2], bounds=(None, None)), ov.parse("min exp(x) + x^2")):
        with pytest.raises(ValueError, match="needs x ≥ 0 on every variable"):
            method(problem, [1])
