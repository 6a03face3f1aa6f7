"""The manual's examples run, its links lead somewhere, and it lists every public name."""

import re

import pytest

import optviz as ov
from tests.helpers import ROOT

PAGES = [ROOT / "README.md", ROOT / "figures" / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def examples(page):
    return re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


@every_page
def test_examples_run_and_links_resolve(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {}
    for code in examples(page):
        exec(compile(code, page.name, "exec"), namespace)
    links = re.findall(r"\]\((?!https?:)([^)#\s]+)[^)]*\)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_every_public_name_has_an_example():
    code = "\n".join(example for page in PAGES for example in examples(page))
    assert [name for name in ov.__all__ if not re.search(rf"\bov\.{name}\b", code)] == []


def test_the_api_page_lists_every_public_name():
    index = (ROOT / "docs" / "api.md").read_text("utf-8").partition("## ")[0]
    rows = [line.split("|")[1] for line in index.splitlines() if line.startswith("| `")]
    assert sorted(re.findall(r"`(\w+)`", "".join(rows))) == sorted(ov.__all__)


def test_the_gallery_is_light_and_has_the_headline_animations():
    files = [file for file in (ROOT / "figures").iterdir() if file.suffix in (".png", ".gif")]
    assert sum(file.stat().st_size for file in files) < 15e6
    animated = {file.stem for file in files if file.suffix == ".gif"}
    assert animated >= {"dogleg", "central_path", "neighborhoods", "barrier", "proximal"}
    gallery = (ROOT / "figures" / "README.md").read_text("utf-8")
    assert [file.name for file in files if f"]({file.name})" not in gallery] == []
