"""Cut a formula into numbers, variables, functions and signs."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator
from typing import Literal, NamedTuple

from optviz.problems.formula.vocabulary import CONSTANTS, FUNCTIONS, GREEK

MAX_LENGTH = 20_000
_MAX_WORD = 60

# One character for one, so that columns stay those of the user's text.
_PLAIN = str.maketrans("−–—×·⋅∗÷₀₁₂₃₄₅₆₇₈₉", "---****/0123456789")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_SIGNS = {"**": "^", "≤": "<=", "⩽": "<=", "≥": ">=", "⩾": ">=", "==": "="}
_FRACTIONS = {"½": "2", "⅓": "3", "¼": "4"}

_LETTERS = "[A-Za-zµÀ-ÖØ-öø-ÿΑ-ω]+"
_WORD = (
    rf"(?P<word>{_LETTERS}(?:_{_LETTERS})*)"
    r"(?P<index>_?[0-9]+|_\{[0-9]+\}|\[[0-9]+\])?"
)
_TOKEN = re.compile(
    r"(?P<space>[\s\ufeff\u200b]+)"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<raised>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    rf"|{_WORD}"
    r"|(?P<sign>\*\*|<=|>=|==|[-+*/^()\[\]{}|,=<>≤≥⩽⩾√½⅓¼])"
)


class Token(NamedTuple):
    kind: Literal["number", "constant", "variable", "function", "sign", "end"]
    text: str
    position: int


class FormulaError(ValueError):
    """Says what is wrong and points at the place."""

    def __init__(self, cause: str, text: str, position: int) -> None:
        first = max(0, position - 40)
        excerpt = re.sub(r"\s", " ", text[first : position + 40])
        pointer = " " * (position - first) + "^"
        super().__init__(f"{cause} (column {position + 1})\n    {excerpt}\n    {pointer}")


def plain_name(name: str) -> str:
    """The one spelling of x1, x_1, x_{1}, x[1] and x₁."""
    word = re.fullmatch(_WORD, name.translate(_PLAIN))
    return word["word"] + _digits(word) if word else name


def lone_letters(texts: Iterable[str]) -> set[str]:
    """The letters that stand alone somewhere, so that `ab` next to `a` and `b` is a product."""
    words = (
        match["word"]
        for text in texts
        for match in _TOKEN.finditer(text[:MAX_LENGTH].translate(_PLAIN))
    )
    return {word for word in words if word and len(word) == 1}


def tokenize(text: str, letters: Collection[str], declared: Collection[str]) -> list[Token]:
    """`letters` may be run together in a product; `declared` names are variables come what may."""
    if len(text) > MAX_LENGTH:
        raise ValueError(f"a formula may have {MAX_LENGTH:,} characters; this has {len(text):,}")
    plain = text.translate(_PLAIN)
    tokens: list[Token] = []
    position = 0
    while position < len(plain):
        match = _TOKEN.match(plain, position)
        if match is None:
            raise FormulaError(f"{text[position]!r} has no meaning in a formula", text, position)
        if match["word"]:
            tokens += _word(match, text, letters, declared)
        elif not match["space"]:
            tokens += _symbol(match)
        position = match.end()
    return [*tokens, Token("end", "", len(text))]


def _symbol(match: re.Match[str]) -> Iterator[Token]:
    if match["raised"]:
        parts = ["^", "(", *re.findall("-|[0-9]+", match[0].translate(_RAISED)), ")"]
    elif match[0] in _FRACTIONS:
        parts = ["(", "1", "/", _FRACTIONS[match[0]], ")"]
    else:
        parts = [_SIGNS.get(match[0], match[0])]
    for part in parts:
        yield Token("number" if part[0] in "0123456789." else "sign", part, match.start())


def _word(
    match: re.Match[str], text: str, letters: Collection[str], declared: Collection[str]
) -> Iterator[Token]:
    word, index, start = match["word"], _digits(match), match.start()
    if len(word) > _MAX_WORD:
        raise FormulaError(f"a name may have {_MAX_WORD} letters", text, start)
    if word + index in declared:
        yield Token("variable", word + index, start)
        return
    if (word + index).lower() in FUNCTIONS:
        yield Token("function", FUNCTIONS[(word + index).lower()], start)
        return
    if word.lower() in ("nan", "inf", "infinity"):
        raise FormulaError(f"{word} is not a finite number", text, start)

    pieces = _split(word, {*FUNCTIONS, *CONSTANTS, *GREEK, *letters})
    if pieces is None and len(word) == 2 and word[1] in "xyz":  # ax, by
        pieces = list(word)
    called = text[match.end() :].lstrip().startswith("(")
    if called and (pieces is None or word + index in ("f", "g", "h")):
        raise FormulaError(_unknown_function(word + index), text, start)
    *leading, last = pieces or [word]
    for piece in leading:
        yield _named(piece, start, declared)
        start += len(piece)
    if last in FUNCTIONS and index:  # sin2x
        yield from (_named(last, start, declared), Token("number", index, start + len(last)))
    else:
        yield _named(last + index, start, declared)


def _named(name: str, position: int, declared: Collection[str]) -> Token:
    if name in FUNCTIONS:
        return Token("function", FUNCTIONS[name], position)
    constant = name in CONSTANTS and name not in declared
    return Token("constant" if constant else "variable", name, position)


def _split(word: str, known: set[str]) -> list[str] | None:
    """`word` as a run of known names, longest first; None if it is a name of its own."""
    splits: dict[int, list[str]] = {len(word): []}
    for start in reversed(range(len(word))):
        for end in sorted(splits, reverse=True):
            if word[start:end] in known:
                splits[start] = [word[start:end], *splits[end]]
                break
    return splits.get(0)


def _digits(word: re.Match[str]) -> str:
    return (word["index"] or "").strip("_{}[]")


def _unknown_function(name: str) -> str:
    close = difflib.get_close_matches(name, FUNCTIONS, n=1)
    hint = f"did you mean {close[0]}?" if close else f"for a product write {name}*(…)."
    known = ", ".join(dict.fromkeys(FUNCTIONS.values()))
    return f"unknown function {name!r}: {hint} The functions are {known}"
