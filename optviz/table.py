"""Rows of numbers that show as a table in Jupyter and in a terminal."""

import csv
import html
import io
from typing import Any

from optviz.text import short

_MOST_ROWS = 40


class Table(list[dict[str, Any]]):
    """A list of rows, each a dict from column to value, as `pandas.DataFrame` takes it."""

    def __getitem__(self, index: Any) -> Any:
        rows = super().__getitem__(index)
        return Table(rows) if isinstance(index, slice) else rows

    def __repr__(self) -> str:
        lines = self._cells()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.rjust, line, widths)).rstrip() for line in lines)

    def _repr_html_(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        header, *body = self._cells()
        rows = "\n".join(row(cells, "td") for cells in body)
        return f"<table><thead>{row(header, 'th')}</thead><tbody>\n{rows}\n</tbody></table>"

    def _cells(self) -> list[list[str]]:
        """The header and the rows as text, without the middle of a long table."""
        header = list(self[0]) if self else []
        half = _MOST_ROWS // 2
        gap = dict.fromkeys(header, "…")
        rows = self if len(self) <= _MOST_ROWS else [*self[:half], gap, *self[-half:]]
        return [header, *([_shown(row[column]) for column in header] for row in rows)]


def to_csv(rows: list[dict[str, Any]]) -> str:
    """Every row at full precision, under the union of the rows' columns."""
    columns = list(dict.fromkeys(column for row in rows for column in row))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(row.get(column)) for column in columns] for row in rows)
    return text.getvalue()


def _shown(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return short(value, 6) if isinstance(value, float) else str(value)


def _inert(value: Any) -> Any:
    """Keep a spreadsheet from running text that looks like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
