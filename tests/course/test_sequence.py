"""The lessons as one course: their order, their map and their exercises."""

import re
import sys
from collections import Counter

import pytest

from optviz.cli import lessons
from optviz.exercises import EXERCISES
from optviz.site.lesson import Lesson

COURSE = [Lesson(path) for path in lessons()]
each_lesson = pytest.mark.parametrize("lesson", COURSE, ids=lambda lesson: lesson.path.stem)


def link(lesson):
    return f"[{lesson.title}]({lesson.path.name})"


@each_lesson
def test_it_ends_with_links_to_its_neighbors(lesson):
    k = COURSE.index(lesson)
    links = [f"Previous: {link(COURSE[k - 1])}"] if k else []
    if lesson is COURSE[-1]:
        links.append(f"[The map of the course]({COURSE[0].path.name})")
    else:
        links.append(f"Next: {link(COURSE[k + 1])}")
    assert lesson.title.startswith(f"{k} · ")
    assert lesson.cells[-1].source.splitlines()[-1] == " · ".join(links)


@each_lesson
def test_a_link_to_a_lesson_has_that_lessons_number(lesson):
    for cell in lesson.cells:
        for said, linked in re.findall(r"\[[Ll]esson (\d+)\]\((\d+)_", cell.source):
            assert int(said) == int(linked)


@each_lesson
def test_a_folded_solution_has_a_cell_to_itself(lesson):
    for cell in lesson.cells:
        if "<details>" in cell.source:
            assert cell.source.startswith("<details>")
            assert cell.source.partition("</details>")[2] == ""


def test_the_map_lists_the_lessons_by_their_titles():
    text = "\n".join(cell.source for cell in COURSE[0].cells)
    rows = re.findall(r"^\| (\[.*?\.ipynb\))", text, re.MULTILINE)
    assert rows == [link(lesson) for lesson in COURSE[1:]]


def test_no_two_exercises_share_a_name():
    modules = [one for name, one in sys.modules.items() if name.startswith("optviz.exercises.")]
    names = [name for module in modules for name in getattr(module, "EXERCISES", {})]
    assert sorted(names) == sorted(EXERCISES)


def test_each_exercise_is_set_by_exactly_one_lesson():
    code = "\n".join(cell.source for lesson in COURSE for cell in lesson.code)
    assert Counter(re.findall(r'ov\.grade\(\s*"([^"]+)"', code)) == Counter(list(EXERCISES))
