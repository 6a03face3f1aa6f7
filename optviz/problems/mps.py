"""Check an MPS file's records and write them out unambiguously.

Left alone, HiGHS reads a mistyped number as zero, and takes the name of a right-hand-side set
for a row of the same name. Either way it would silently deliver another problem.
"""

import math
import re
from collections.abc import Callable, Iterator

SPACE = "␣"  # Stands for a space within a name, which the fixed format allows.

_FIXED_FIELDS = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)]
_QUADRATIC = ("QUADOBJ", "QMATRIX", "QSECTION")
_SECTIONS = ("NAME", "OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", *_QUADRATIC)
_BOUNDS_WITH_VALUE = ("UP", "LO", "FX", "LI", "UI", "SC")
_BOUNDS_WITHOUT = ("FR", "MI", "PL", "BV")


class _Broken(ValueError):
    def __init__(self, line: int, cause: str) -> None:
        super().__init__(f"line {line}: {cause}")
        self.line = line


def normalized(text: str) -> str:
    """The file in free format, whether it came in the free or the fixed one."""
    failures = []
    for split in (str.split, _fixed_fields):
        try:
            return "\n".join(_Records(split).rewrite(text)) + "\n"
        except _Broken as failure:
            failures.append(failure)
    raise max(failures, key=lambda failure: failure.line)  # From the format that got further.


def _fixed_fields(line: str) -> list[str]:
    fields = [line[start:end].strip() for start, end in _FIXED_FIELDS]
    if "".join(fields).replace(" ", "") != line[:61].replace(" ", ""):
        return line.split()  # It does not keep to the columns, so cutting would lose characters.
    return [field.replace(" ", SPACE) for field in fields if field]


class _Records:
    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self.split = split
        self.rows: set[str] = set()
        self.columns: set[str] = set()
        self.first_sets: dict[str, str] = {}

    def rewrite(self, text: str) -> Iterator[str]:
        section, number = "", 0
        for number, line in enumerate(text.splitlines(), start=1):
            if not line.strip() or line.lstrip().startswith("*"):
                continue
            word, *rest = line.split()
            word = word.upper()
            if word == "ENDATA":
                yield word
                return
            # A column may be named RHS, and a set too; their records have more fields.
            if word in _SECTIONS and len(rest) <= (
                math.inf if word == "NAME" and not section else 1
            ):
                section = word
                yield " ".join([word, *rest]) if word == "QSECTION" else word
                if word == "OBJSENSE" and rest:
                    yield " " + rest[0].upper()
                continue
            try:
                if word in ("SOS", "QCMATRIX", "CSECTION", "INDICATORS") and not line[0].isspace():
                    raise ValueError(f"the section {word} has no place in an LP or a QP")
                fields = self._record(section, self.split(line))
            except ValueError as error:
                raise _Broken(number, str(error)) from None
            if fields:
                yield " " + " ".join(fields)
        raise _Broken(number, "the file ends without ENDATA, so it may be cut short")

    def _record(self, section: str, fields: list[str]) -> list[str]:
        kind = fields[0].upper() if fields else ""
        if section == "OBJSENSE" and kind in ("MAX", "MAXIMIZE", "MIN", "MINIMIZE"):
            return [kind]
        if section == "ROWS" and len(fields) == 2 and kind in ("N", "L", "G", "E"):
            self.rows.add(fields[1])
            return [kind, fields[1]]
        if section == "COLUMNS" and "'MARKER'" in fields:
            return fields
        if section == "COLUMNS" and len(fields) in (3, 5):
            self.columns.add(fields[0])
            return [fields[0], *_pairs(fields[1:], self.rows, "row")]
        if section in ("RHS", "RANGES") and 2 <= len(fields) <= 5:
            named = len(fields) % 2
            return self._of_set(section, fields[:named], _pairs(fields[named:], self.rows, "row"))
        if section == "BOUNDS" and kind in _BOUNDS_WITH_VALUE and len(fields) in (3, 4):
            record = self._of_set(
                section, fields[1:-2], _pairs(fields[-2:], self.columns, "column")
            )
            return record and [kind, *record]
        if section == "BOUNDS" and kind in _BOUNDS_WITHOUT and 2 <= len(fields) <= 4:
            *name, column = fields[1:3]
            record = self._of_set(section, name, [_known(column, self.columns, "column")])
            return record and [kind, *record]
        if section in _QUADRATIC and len(fields) in (3, 5):
            first = _known(fields[0], self.columns, "column")
            return [first, *_pairs(fields[1:], self.columns, "column")]
        raise ValueError(f"{' '.join(fields)[:60]!r} is not a record of {section or 'an MPS file'}")

    def _of_set(self, section: str, name: list[str], fields: list[str]) -> list[str]:
        """As the format has it, only a section's first set counts. It gets a name of its own."""
        if name and self.first_sets.setdefault(section, name[0]) != name[0]:
            return []
        return [SPACE + section, *fields]


def _known(name: str, names: set[str], what: str) -> str:
    if name not in names:
        raise ValueError(f"there is no {what} {name[:30]!r}")
    return name


def _pairs(fields: list[str], names: set[str], what: str) -> list[str]:
    result = []
    for name, written in zip(fields[::2], fields[1::2], strict=True):
        try:
            value = float(re.sub("[dD]", "e", written).replace("−", "-").replace("_", "?"))
        except ValueError:
            value = math.nan
        if math.isnan(value):
            raise ValueError(f"{written[:30]!r} is not a number")
        result += [_known(name, names, what), repr(value)]
    return result
