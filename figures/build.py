"""Rebuild the gallery from the lessons: `python figures/build.py [LESSON ...]`.

A code cell is a figure if its metadata has "figure": {"file": …, "caption": …}.
"""

import sys
from pathlib import Path

from PIL import Image

import optviz as ov
from optviz.cli import lessons
from optviz.render.movie import few_colors
from optviz.site.lesson import Lesson, kernel

FOLDER = Path(__file__).parent


def save_figures(lesson: Lesson) -> None:
    with kernel() as run:
        for cell in lesson.code:
            result = run(cell.source).result
            if "figure" in cell.metadata:
                file = ov.save(result, FOLDER / cell.metadata.figure["file"])
                if file.suffix == ".png":
                    with Image.open(file) as full_color:
                        few_colors(full_color).save(file, optimize=True)
                print(file.name)


def section(lesson: Lesson) -> str:
    figures = [cell.metadata.figure for cell in lesson.code if "figure" in cell.metadata]
    entries = [f"{one['caption']}\n\n![{one['caption']}]({one['file']})" for one in figures]
    return "\n\n".join([f"## [{lesson.title}](../notebooks/{lesson.path.name})", *entries])


def main(chosen: list[str]) -> None:
    sections = [
        "# Gallery\n\n`make figures` rebuilds these pictures, and this page, from the lessons."
    ]
    for lesson in map(Lesson, lessons()):
        if not chosen or lesson.path.name in (Path(name).name for name in chosen):
            save_figures(lesson)
        sections.append(section(lesson))
    (FOLDER / "README.md").write_text("\n\n".join(sections) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
