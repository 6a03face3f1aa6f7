"""Rebuild the gallery from the lessons: `python figures/build.py [LESSON ...]`.

A code cell is a figure if its metadata has "figure": {"file": …, "caption": …}.
"""

import sys
from pathlib import Path

import nbformat
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from PIL import Image

import optviz as ov
from optviz.cli import lessons
from optviz.render.movie import few_colors

FOLDER = Path(__file__).parent


def save_figures(notebook: nbformat.NotebookNode) -> None:
    shell = InteractiveShell.instance()
    shell.reset()
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        with capture_output():
            run = shell.run_cell(cell.source)
        run.raise_error()
        if "figure" in cell.metadata:
            file = ov.save(run.result, FOLDER / cell.metadata.figure["file"])
            if file.suffix == ".png":
                with Image.open(file) as full_color:
                    few_colors(full_color).save(file, optimize=True)
            print(file.name)


def section(lesson: Path, notebook: nbformat.NotebookNode) -> str:
    title = notebook.cells[0].source.splitlines()[0].removeprefix("# ")
    figures = [cell.metadata.figure for cell in notebook.cells if "figure" in cell.metadata]
    entries = [f"{one['caption']}\n\n![{one['caption']}]({one['file']})" for one in figures]
    return "\n\n".join([f"## [{title}](../notebooks/{lesson.name})", *entries])


def main(chosen: list[str]) -> None:
    sections = [
        "# Gallery\n\n`make figures` rebuilds these pictures, and this page, from the lessons."
    ]
    for lesson in lessons():
        notebook = nbformat.read(lesson, as_version=4)
        if not chosen or lesson.name in (Path(name).name for name in chosen):
            save_figures(notebook)
        sections.append(section(lesson, notebook))
    (FOLDER / "README.md").write_text("\n\n".join(sections) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
