from functools import partial

import ipywidgets
import numpy as np
import pytest

import optviz as ov
from tests.helpers import assert_drawable, drag, ends

WIDGET = "application/vnd.jupyter.widget-view+json"


def picture(explorer):
    return explorer.children[-1].get_state()["_scene"]


def test_a_control_solves_again():
    explorer = ov.explore(
        ov.trust_region, ov.examples.beale(), radius=(0.1, 2), step=["exact", "dogleg"]
    )
    assert (explorer.trace.label, explorer.trace.steps[1].radius) == ("dogleg", 1)
    before = picture(explorer)
    explorer.controls["radius"].value = 0.25
    assert explorer.trace.steps[1].radius == 0.25
    assert picture(explorer) != before


@pytest.mark.parametrize("method", [ov.steepest_descent, ov.newton, ov.trust_region])
def test_the_usual_controls_work_at_both_ends(method):
    explorer = ov.explore(method, ov.examples.himmelblau(), max_iter=40)
    assert len(explorer.controls) >= 2
    for name, control in explorer.controls.items():
        for value in ends(control):
            control.value = value
            assert explorer.error == ""
            assert explorer.trace.options[name] == control.value


def test_a_plain_value_or_a_partial_sets_where_a_control_begins():
    problem = ov.examples.beale()
    assert ov.explore(ov.trust_region, problem, radius=0.5).controls["radius"].value == 0.5
    assert ov.explore(partial(ov.trust_region, radius=0.3), problem).trace.steps[1].radius == 0.3


def test_a_ready_made_widget_is_used_as_it_is():
    slider = ipywidgets.IntSlider(3, min=1, max=9)
    assert ov.explore(ov.newton, ov.examples.rosenbrock(), max_iter=slider).trace.nit == 3


def test_a_dragged_start_stays_when_a_control_moves():
    explorer = ov.explore(ov.trust_region, ov.Problem("x^2 + y^2 + z^2"), x0=[1, 2, 3], axes=(2, 0))
    drag(explorer, ("start", 2, 0), 0.5, -1)
    explorer.controls["radius"].value = 2
    assert explorer.trace.path[0].tolist() == [-1, 2, 0.5]


def test_racers_share_the_start_and_take_only_their_own_options():
    explorer = ov.explore([ov.newton, ov.trust_region], ov.examples.double_well(), radius=(0.1, 2))
    drag(explorer, ("start", 0), -2, 99)
    assert [trace.path[0, 0] for trace in explorer.traces] == [-2, -2]


def test_an_error_is_shown_and_leaves_the_last_good_picture():
    explorer = ov.explore(ov.newton, ov.examples.log_valley(), eta=(0.1, 1.0))
    trace, before = explorer.trace, picture(explorer)
    drag(explorer, ("start", 0), -1, 0)
    assert "NaN or infinite at x0" in explorer.error
    explorer.controls["eta"].value = 1
    assert "eta must be" in explorer.error
    assert explorer.trace is trace and picture(explorer) == before
    explorer.controls["eta"].value = 0.2
    assert (explorer.error, explorer.trace.path[0, 0]) == ("", 3)


@pytest.mark.parametrize(
    ("controls", "error", "cause"),
    [
        ({"radios": (0, 1)}, TypeError, "no option 'radios'"),
        ({"radius": (2, 1)}, ValueError, "maximum of radius"),
        ({"step": ("dogleg", "exact")}, ValueError, "list of choices"),
        ({"step": []}, ValueError, "at least one"),
    ],
)
def test_bad_controls_name_the_cause(controls, error, cause):
    with pytest.raises(error, match=cause):
        ov.explore(ov.trust_region, ov.examples.beale(), **controls)


def test_an_explorer_is_saved_as_it_stands(tmp_path):
    explorer = ov.explore(ov.newton, ov.examples.beale(), view="trials", frame=2)
    drag(explorer, ("start", 0, 1), 2, 0)
    page = ov.save(explorer, tmp_path / "a.html").read_text("utf-8")
    assert "Start at (2, 0)" in page and "Trial 1" in page and 'data-optviz-frame="2"' in page


def test_a_widget_is_written_live_or_as_a_still(monkeypatch):
    problem = ov.examples.ill_conditioned()
    summary = "damped Newton: converged after 1 iteration, x = (0, 0), f = 0"
    for widget in (ov.play(ov.newton(problem)), ov.explore(ov.newton, problem)):
        monkeypatch.delenv("OPTVIZ_STILLS", raising=False)
        live = widget._repr_mimebundle_()
        monkeypatch.setenv("OPTVIZ_STILLS", "1")
        still = widget._repr_mimebundle_()
        assert (set(live), set(still)) == ({"text/plain", WIDGET}, {"text/plain", "image/png"})
        assert live["text/plain"] == still["text/plain"] == summary


def test_a_problems_keywords_can_be_controls_and_handles():
    def bowl(center=(0, 0), weight=1.0):
        return ov.Problem(lambda x: weight * np.sum((x - center) ** 2), x0=[3, 3])

    explorer = ov.explore(ov.newton, bowl, weight=(1.0, 5.0))
    drag(explorer, ("option", "center"), 1, 2)
    drag(explorer, ("option", "weight"), 4, 0)
    assert explorer.controls["weight"].value == 4
    assert explorer.problem.f([0, 0]) == 20


def test_a_chart_leaves_out_what_a_log_axis_cannot_show():
    chart = ov.chart([1, 2, 3], {"a": [1, 0, 100]}, {"bound": [5, 50, 500]}, ylog=True, caption="A")
    assert_drawable(chart._picture.scene)
    assert list(chart._picture.scene.legend()) == ["a", "bound"]
    with pytest.raises(ValueError, match="'a' must have length 3"):
        ov.chart([1, 2, 3], {"a": [1]})
