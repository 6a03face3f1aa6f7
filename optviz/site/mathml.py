"""TeX as MathML, which browsers typeset with no script.

latex2mathml parses it. The rest of this file brings its output to what TeX would show, within the
part of MathML that Chromium implements.
"""

import contextlib
import html
import re
import unicodedata
from collections.abc import Callable
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_REWRITES = [
    (r"\\(begin|end)\{aligned\}", r"\\\1{align*}"),
    (r"\\(begin|end)\{gathered\}", r"\\\1{matrix}"),
    (r"\\\\\[[\d.]+[a-z]+\]", r"\\\\"),  # Extra room between rows.
    (r"\\mathrm\{([A-Za-z]+)\}", r"\\text{\1}"),
    (r"\\arg(?![A-Za-z])", r"\\operatorname{arg}"),
    (r"\\!", ""),
    (r"\{,\}", r"\\text{,}"),
    (r":=", r"\\coloneq "),
]

_ORDINARY = set("‖|⊤⊥∞∇∂/.!…∅∀∃")  # TeX sets no space around these.
_OPENING, _CLOSING, _SIGNS = set("([{⟨⌊⌈"), set(")]}⟩⌋⌉"), set("+−±∓")
_RELATIONS = set("=<>≤≥≈≠≔∈⊂→⟹⟺⪰")
_WITH_LIMITS = {"min", "max", "inf", "sup", "lim", "∑", "∏"}
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "munderover")
_ALPHABETS = {"bold", "italic", "bold-italic", "script", "fraktur", "double-struck", "sans-serif"}
_THIN = "0.1667em"


def typeset(tex: str, display: bool) -> str:
    """One formula as HTML. A browser never breaks a <math>, so it comes in pieces that can wrap."""
    source = tex
    for pattern, replacement in _REWRITES:
        source = re.sub(pattern, replacement, source)
    try:
        (row,) = convert_to_element(source)
        for element in row.iter():
            _mend_token(element)
    except Exception as error:  # latex2mathml's errors share no other base.
        raise ValueError(f"cannot typeset ${tex}$: {error!r}") from error
    for element in list(row.iter()):
        _mend_layout(element)
    if not display:
        return _wrapping(list(row), {})
    clauses = _split(list(row), lambda piece: piece[-1].get("width") in ("1em", "2em"))  # At \quad.
    spans = (f"<span>{_wrapping(one, {'displaystyle': 'true'})}</span>" for one in clauses)
    return f'<span class="equation">{"".join(spans)}</span>'


def _mend_token(token: Element) -> None:
    if token.text is None:
        return
    text = token.text = html.unescape(token.text)
    if token.tag == "mtext":
        token.text = re.sub(r"\\([&%$#_{}])", r"\1", text)
    elif text == r"\_":
        token.text = "_"
    elif text.startswith("\\") or text == "&":
        raise ValueError(f"{text} is not supported here")
    elif text in _ORDINARY and token.get("stretchy") != "true":
        token.tag, token.attrib = "mi", {"mathvariant": "normal"}
    elif text in _OPENING | _CLOSING and token.tag == "mi":
        token.tag, token.attrib = "mo", {"stretchy": "false"}
    elif text in (":", ";", "⟹", "⟺", "⪰", "⪯", "′") or _is_function(token):
        token.tag = "mo"
    elif text == "*":
        token.text = "∗"
    elif "Α" <= text <= "Ω":
        token.attrib.setdefault("mathvariant", "normal")
    if token.get("mathvariant") in _ALPHABETS:
        alphabet = token.attrib.pop("mathvariant").replace("bold-", "bold ")
        token.text = "".join(_styled(letter, alphabet) for letter in text)


def _styled(letter: str, alphabet: str) -> str:
    """Chromium ignores `mathvariant`, but Unicode has a letter for each alphabet."""
    name = re.sub("LATIN |GREEK |LETTER ", "", unicodedata.name(letter, ""))
    for prefix in ("MATHEMATICAL ", ""):  # ℝ and a few others are older than the rest.
        with contextlib.suppress(KeyError):
            return unicodedata.lookup(f"{prefix}{alphabet} {name}")
    return letter


def _is_function(token: Element) -> bool:
    return token.tag in ("mi", "mo") and bool(re.match("[A-Za-z]{2}", token.text or ""))


def _base(element: Element) -> Element:
    return _base(element[0]) if element.tag in _SCRIPTED and len(element) else element


def _is_operator(element: Element) -> bool:
    """Whether what comes after it starts a new operand."""
    base = _base(element)
    return base.tag == "mspace" or (base.tag == "mo" and base.text not in {*_CLOSING, "′"})


def _mend_layout(parent: Element) -> None:
    if parent.tag in ("msub", "msubsup") and parent[0].text in _WITH_LIMITS:
        parent.tag = "munder" if parent.tag == "msub" else "munderover"
        parent[0].set("movablelimits", "true")
    if parent.tag in _SCRIPTED and parent[0].get("minsize"):
        parent[0] = _row([parent[0], Element("mi")])  # Alone, a \big) would sink below the line.
    if parent.tag == "msup" and set(parent[1].text or " ") == {"′"}:
        parent.tag, parent[1].tag = "mrow", "mi"  # The glyph is already raised.
    if parent.tag == "munder" and parent[1].text == "⏟":
        # Some fonts' braces stop growing, and then seem to cover only part of the formula.
        parent.tag, parent.attrib = "mrow", {"class": "underbrace"}
        del parent[1]
    if parent.tag == "mover" and parent[-1].tag == "mo":
        parent.set("accent", "true")
    if parent.tag == "mtable" and parent.get("displaystyle") == "true":
        parent.set("class", "aligned")
    if parent.tag in ("mrow", "mstyle", "mtd"):
        _group_matrices(parent)
        _space(parent)


def _group_matrices(row: Element) -> None:
    """Brackets stretch to the tallest thing in their row, so a matrix needs a row of its own."""
    for i in range(len(row) - 2, 0, -1):
        if len(row) > 3 and i < len(row) - 1 and row[i].tag == "mtable":
            before, table, after = row[i - 1 : i + 2]
            if before.tag == after.tag == "mo" and not before.attrib and after.text in _CLOSING:
                row[i - 1 : i + 2] = [_row([before, table, after])]


def _space(row: Element) -> None:
    for i, child in enumerate(row):
        token = _base(child)
        if token.tag != "mo":
            continue
        leading = i == 0 or _is_operator(row[i - 1])
        if _is_function(token):
            bare = i + 1 == len(row) or (child is token and _base(row[i + 1]).text in _OPENING)
            token.set("lspace", "0" if leading else _THIN)
            token.set("rspace", "0" if bare else _THIN)
        elif token.text in _SIGNS and leading:
            token.set("form", "prefix")
        elif token.text in _RELATIONS and len(row) > 1:
            token.set("form", "infix")  # Even at the end of a piece.
        elif token.text == ":":
            token.attrib |= {"lspace": _THIN, "rspace": "0.2778em"}
        elif token.text in ("‖", "|"):
            token.attrib |= {"lspace": "0", "rspace": "0"}


def _split(row: list[Element], ends: Callable[[list[Element]], bool]) -> list[list[Element]]:
    pieces: list[list[Element]] = []
    for child in row:
        if not pieces or ends(pieces[-1]):
            pieces.append([])
        pieces[-1].append(child)
    return pieces


def _wrapping(row: list[Element], attributes: dict[str, str]) -> str:
    """As in TeX, a line may break after a relation, though not in a formula as short as x = 1."""
    pieces = _split(row, lambda piece: piece[-1].text in _RELATIONS and len(piece) > 4)
    return "".join(_math(piece, attributes) for piece in pieces)


def _row(children: list[Element]) -> Element:
    row = Element("mrow")
    row.extend(children)
    return row


def _math(children: list[Element], attributes: dict[str, str]) -> str:
    math = Element("math", attributes)
    math.append(_row(children))
    return tostring(math, encoding="unicode", short_empty_elements=False)
