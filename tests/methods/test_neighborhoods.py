import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import optviz as ov
from tests.helpers import seeds

KINDS = [ov.N2, ov.Ninf, ov.NminusInf, ov.Nsymmetric]
sizes = st.floats(0.05, 0.95)


@pytest.mark.parametrize(
    ("inside", "outside"),
    [
        (ov.N2(0.81), ov.N2(0.79)),
        (ov.Ninf(0.6), ov.Ninf(0.59)),
        (ov.NminusInf(0.4), ov.NminusInf(0.41)),
        (ov.Nsymmetric(0.4), ov.Nsymmetric(0.41)),
    ],
)
def test_the_lectures_start(inside, outside):
    x, s = [2, 2, 1.4, 0.4, 1.2], [2, 3, 5, 5, 5]
    assert inside.contains(x, s) and not outside.contains(x, s)


def test_only_the_symmetric_one_minds_a_large_product_and_all_mind_a_sign():
    x = [30, *[1] * 19]
    assert ov.NminusInf(0.2).contains(x, [1] * 20) and not ov.Nsymmetric(0.2).contains(x, [1] * 20)
    assert not any(kind(0.5).contains([-1, 1], [-1, 1]) for kind in KINDS)


@settings(max_examples=200)
@given(seeds, sizes)
def test_they_nest(seed, theta):
    rng = np.random.default_rng(seed)
    x, s = np.exp(theta * rng.random() * rng.normal(size=(2, rng.integers(2, 8))))
    chain = [ov.N2(theta), ov.Ninf(theta), ov.NminusInf(1 - theta)]
    inside = [one.contains(x, s) for one in chain]
    assert inside == sorted(inside)


@pytest.mark.parametrize("kind", KINDS)
@given(seed=seeds, size=sizes)
def test_max_step_stays_inside_all_the_way_and_is_maximal(kind, seed, size):
    rng, neighborhood = np.random.default_rng(seed), kind(size)
    x = np.exp(rng.normal(size=rng.integers(2, 7)))
    s = 10 ** rng.uniform(-9, 3) / x
    for _ in range(2):  # The second step starts on the edge.
        dx, ds = np.array([x, s]) * rng.normal(size=(2, len(x)))
        alpha = neighborhood.max_step(x, s, dx, ds)
        reach = min(alpha, 50)
        assert all(neighborhood.contains(x + t * dx, s + t * ds) for t in np.linspace(0, reach, 40))
        if alpha < math.inf:
            beyond = alpha + 1e-6
            assert not neighborhood.contains(x + beyond * dx, s + beyond * ds)
        x, s = x + reach * dx, s + reach * ds


@pytest.mark.parametrize("kind", KINDS)
def test_a_step_that_leaves_and_returns_stops_at_the_first_exit(kind):
    neighborhood, x, s, dx = kind(0.5), [1, 1], [1, 1], np.array([30, 0])
    ds = np.array([-29 / 30, 0])
    assert neighborhood.contains(x + dx, s + ds)
    assert neighborhood.max_step(x, s, dx, ds) < 0.1


@pytest.mark.parametrize("kind", KINDS)
def test_along_the_path_only_positivity_limits_the_step(kind):
    e = np.ones(3)
    assert kind(0.5).max_step(e, e, e, 0 * e) == math.inf
    assert kind(0.5).max_step(e, e, -e / 2, 0 * e) == pytest.approx(2)


def test_bad_input_names_the_cause():
    with pytest.raises(ValueError, match="theta must be"):
        ov.N2(1.5)
    with pytest.raises(ValueError, match="gamma must be"):
        ov.NminusInf(0)
    with pytest.raises(ValueError, match="s must have length 2"):
        ov.N2(0.5).contains([1, 1], [1])
    with pytest.raises(ValueError, match="not in N2"):
        ov.N2(0.1).max_step([1, 9], [1, 1], [0, 0], [0, 0])
