import re

import numpy as np
import pytest

import optviz as ov
from optviz.views.catalog import scene_of
from optviz.views.conic.pictures import BY_METHOD
from tests.helpers import assert_drawable, drag, marks_of

SITES = np.array([[0.0, 0], [4, 0], [1, 3], [5, 4]])
PLAIN = {
    "curved": ov.examples.cut_ellipse(),
    "no interior": ov.examples.single_point(),
    "one variable": ov.LP([1], bounds=(1, 2), maximize=True),
    "large cones": ov.examples.small_qcqp(),
    "infeasible": ov.LP([1, 1], [[1, 1]], [-1]),
    "unbounded": ov.LP([-1, 0]),
}
MODELS = {
    "one site": ov.models.fermat_weber([[1, 1]]),
    "no radius": ov.models.enclosing_circle([[1, 1], [1, 1]]),
    "open region": ov.models.robust_lp([1, 1], [[1, 0]], [1], 0.1),
    "rows": ov.models.robust_rows(SITES, [1, 2, 3, 4], 0.1),
    "one height": ov.models.minimal_surface([[1, np.nan], [np.nan, np.nan]]),
    "array": ov.examples.random_array(4),
    "grasp": ov.examples.random_grasp(5),
    "slipping": ov.examples.slippery_ball(0.2),
}


@pytest.mark.parametrize("name", PLAIN)
@pytest.mark.parametrize("method", BY_METHOD)
def test_every_view_draws_every_kind_of_run(method, name):
    trace = getattr(ov, method)(PLAIN[name])
    for view in BY_METHOD[method]:
        assert_drawable(scene_of(trace, view))


@pytest.mark.parametrize("name", ["curved", "large cones"])
def test_the_barrier_has_its_own_pictures_of_a_cone_program(name):
    for view in ("landscape", "path"):
        assert_drawable(scene_of(ov.barrier(PLAIN[name]), view))


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("method", [ov.nesterov_todd, ov.potential_reduction, ov.barrier])
def test_a_model_has_its_picture_whatever_solves_it(method, name):
    assert_drawable(scene_of(method(MODELS[name]), "model"))


def test_dragging_a_site_moves_the_facility_and_the_pulls_point_at_the_sites():
    explorer = ov.explore(ov.nesterov_todd, ov.models.fermat_weber, sites=SITES)
    scene = explorer._picture.scene
    for pull, site in zip(marks_of(scene, "pulls zᵢ"), SITES, strict=True):
        tail, tip = pull.shapes[-1]
        toward = (site - tail) / np.hypot(*(site - tail))
        assert (tip - tail) / np.hypot(*(tip - tail)) == pytest.approx(toward, abs=1e-3)
    drag(explorer, ("option", "sites", 3), 1.5, 1.0)
    assert explorer.trace.x[:2] == pytest.approx([1.5, 1.0], abs=1e-5)


def test_seen_from_above_s_and_z_end_on_opposite_sides():
    explorer = ov.explore(ov.nesterov_todd, PLAIN["curved"], view="cone")
    drag(explorer, ("option", "turn"), 0, 90)
    s, z = (marks_of(explorer._picture.scene, name)[0].shapes[0][-1] for name in "sz")
    assert s / np.hypot(*s) == pytest.approx(-z / np.hypot(*z), abs=1e-3)
    last = explorer.trace.steps[-1].s[4:6]
    assert s / np.hypot(*s) == pytest.approx(last / np.hypot(*last))


def test_the_plane_search_ends_inside_the_innermost_level_set():
    from matplotlib.path import Path

    scene = scene_of(ov.potential_reduction(PLAIN["curved"], nu=2))
    (arrow,), innermost = marks_of(scene, "(p, q)"), marks_of(scene, "Φ")[-1]
    for k in range(1, 6):
        assert Path(innermost.shapes[k][:-1]).contains_point(arrow.shapes[k][-1])


def test_the_beams_caption_tells_the_samples_from_the_true_sidelobes():
    model = ov.models.antenna_array(ov.examples.ring_array()._data.positions, 40, 50, samples=16)
    caption = scene_of(ov.nesterov_todd(model)).frames[-1].caption
    sampled, true = (float(level) for level in re.findall(r"−([\d.]+) dB", caption))
    assert sampled > true + 3


def test_the_drawn_beam_peaks_at_the_target_and_stays_below_its_limit():
    scene = scene_of(ov.nesterov_todd(ov.examples.ring_array(target=100, beam_width=122)))
    offset, gain = marks_of(scene, "|y(θ)|", panel=1)[0].shapes[-1].T
    level = marks_of(scene, "largest sample", panel=1)[0].shapes[-1][0, 1]
    assert gain[offset == 0] == pytest.approx(0, abs=1e-6)
    sampled = (abs(offset) >= 61) & (offset % 2 == 1)
    assert gain[sampled].max() == pytest.approx(level)


def test_a_slip_is_drawn_downward_in_the_last_frame_only():
    slips = marks_of(scene_of(ov.nesterov_todd(MODELS["slipping"])), "slip")
    assert len(slips) == 3
    for slip in slips:
        across, up = np.diff(slip.shapes[-1], axis=0)[0]
        assert abs(across) < 1e-6 < -up and not len(slip.shapes[-2])


@pytest.mark.parametrize(("bump", "gap"), [(0.0, False), (0.15, False), (0.25, True)])
def test_the_gap_is_drawn_only_if_there_is_one(bump, gap):
    scene = ov.illustrate("duality gap", bump=bump)._picture.scene
    assert bool(marks_of(scene, "duality gap")) == gap
