"""`optviz site` on a small course: which lessons it builds, and which files it may touch."""

import sys

import pytest
from nbformat import v4, write

from optviz import cli


def write_lesson(path, code):
    text = f"# {path.stem}\n\n**Why?**\n\nSee [one](01_one.ipynb) and [two](02_two.ipynb#End)."
    write(v4.new_notebook(cells=[v4.new_markdown_cell(text), v4.new_code_cell(code)]), path)


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.fixture
def site(tmp_path, monkeypatch):
    course = [tmp_path / "01_one.ipynb", tmp_path / "02_two.ipynb"]
    for path in course:
        write_lesson(path, "6 * 7")
    monkeypatch.setattr(cli, "lessons", lambda: course)
    return tmp_path / "my site"


def build(site, *names):
    assert cli.main(["site", str(site), *names]) == 0


@pytest.mark.parametrize("name", ["2", "02", "two", "02_two", "notebooks/02_two.ipynb"])
def test_a_lesson_is_chosen_by_number_or_name(site, name):
    build(site, name)
    assert sorted(file.name for file in site.glob("*.html")) == ["02_two.html", "index.html"]
    assert "<samp>42</samp>" in (site / "02_two.html").read_text("utf-8")


def test_an_unknown_lesson_lists_the_known(site):
    with pytest.raises(SystemExit, match=r"no lesson '3'.*01_one, 02_two"):
        build(site, "1", "3")
    assert not site.exists()


def test_links_follow_lessons_as_they_are_added_and_withdrawn(site):
    def linking():
        return {name for name, page in contents(site).items() if b'href="02_two.html' in page}

    build(site, "1")
    assert linking() == set()
    build(site, "2")
    assert linking() == {"index.html", "01_one.html", "02_two.html"}
    assert b'href="01_one.html"' in contents(site)["index.html"]
    (site / "02_two.html").unlink()
    build(site, "1")
    assert linking() == set()


def test_other_files_are_left_alone(site):
    site.mkdir()
    (site / "syllabus.html").write_text("mine")
    build(site)
    (site / "02_two.html").write_text("edited")
    build(site, "1")
    assert (site / "syllabus.html").read_text() == "mine"
    assert (site / "02_two.html").read_text() == "edited"


@pytest.mark.parametrize("built_before", [False, True])
@pytest.mark.parametrize("name", ["index.html", "02_two.html", ".optviz-site.json"])
def test_a_file_in_the_way_stops_the_build(site, name, built_before):
    site.mkdir()
    if built_before:
        build(site)
    (site / name).write_text("mine")
    before = contents(site)
    with pytest.raises(SystemExit, match=name):
        build(site)
    assert contents(site) == before


def test_a_failing_lesson_leaves_the_site_as_it_was(site):
    build(site)
    before = contents(site)
    write_lesson(cli.lessons()[0], "'new'")
    write_lesson(cli.lessons()[1], "1 / 0")
    with pytest.raises(SystemExit, match=r"(?s)02_two.ipynb failed.*1 / 0.*ZeroDivisionError"):
        build(site)
    assert contents(site) == before


def test_a_folder_that_cannot_be_made_is_a_message(site):
    site.touch()
    with pytest.raises(SystemExit, match="cannot write the site"):
        build(site)


def test_a_missing_package_names_the_extra(site, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("optviz.site.")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "nbformat", None)
    with pytest.raises(SystemExit, match=r'needs nbformat.*"course" extra'):
        build(site)
