"""Typeset a parsed formula in the order it was typed, to show how it was understood."""

import math
import re
from collections.abc import Sequence

from optviz.arrays import Array
from optviz.problems.formula.parser import Formulas, Node
from optviz.problems.formula.vocabulary import GREEK

_RELATIONS = {"<=": r"\le", ">=": r"\ge", "=": "="}


def problem(
    formulas: Formulas, lower: Array, upper: Array, maximize: bool, free: Sequence[str]
) -> str:
    assert formulas.objective is not None and formulas.variables is not None
    rules = [
        expression(chain[0].left)
        + "".join(f" {_RELATIONS[link.sign]} {expression(link.right)}" for link in chain)
        for chain in formulas.constraints
    ]
    for name, low, high in zip(formulas.variables, lower, upper, strict=True):
        if math.isfinite(low) or math.isfinite(high):
            before = rf"{_number(f'{low:g}')} \le " if math.isfinite(low) else ""
            after = rf" \le {_number(f'{high:g}')}" if math.isfinite(high) else ""
            rules.append(before + variable(name) + after)
    if free:
        rules.append(",\\,".join(map(variable, free)) + r" \text{ free}")
    over = ",\\,".join(map(variable, formulas.variables)) if len(lower) <= 6 else ""
    sense = "max" if maximize else "min"
    rows = [rf"\{sense}_{{{over}}} \quad & {expression(formulas.objective)}"]
    rows += [
        (r"\text{subject to} \quad" if i == 0 else "") + f" & {r}" for i, r in enumerate(rules)
    ]
    return r"$\displaystyle \begin{aligned} " + r" \\ ".join(rows) + r" \end{aligned}$"


def variable(name: str) -> str:
    stem = re.sub("[0-9]+$", "", name)
    index = name[len(stem) :]
    if stem in GREEK:
        stem = "\\" + stem
    elif len(stem) > 1 or not stem.isalpha():
        stem = r"\mathit{" + re.sub(r"\W", "", stem).replace("_", r"\_") + "}"
    return f"{stem}_{{{index}}}" if index else stem


def expression(node: Node) -> str:
    match node.kind:
        case "number":
            return _number(node.text)
        case "constant":
            return r"\mathrm{e}" if node.text == "e" else r"\pi"
        case "variable":
            return variable(node.text)
        case "sum":
            terms = [_grouped(part, "sum") for part in node.parts]
            return " + ".join(terms).replace("+ -", "- ")
        case "negative":
            return "-" + _grouped(node.parts[0], "sum", "negative")
        case "product":
            return _product(node.parts)
        case "power":
            base = _grouped(node.parts[0], "sum", "negative", "product", "power")
            return f"{{{base}}}^{{{expression(node.parts[1])}}}"
    inside = ", ".join(map(expression, node.parts))
    if node.text == "sqrt":
        return rf"\sqrt{{{inside}}}"
    if node.text == "abs":
        return rf"\left|{inside}\right|"
    return rf"\operatorname{{{node.text}}}\left({inside}\right)"


def _product(factors: tuple[Node, ...]) -> str:
    if len(factors) == 2 and factors[1].kind == "reciprocal":
        return rf"\frac{{{expression(factors[0])}}}{{{expression(factors[1].parts[0])}}}"
    text = _grouped(factors[0], "sum")
    for factor in factors[1:]:
        if factor.kind == "reciprocal":
            text = rf"\frac{{{text}}}{{{expression(factor.parts[0])}}}"
        else:
            typeset = _grouped(factor, "sum", "negative")
            text += (r" \cdot " if re.match(r"\{*[0-9.]", typeset) else r"\,") + typeset
    return text


def _grouped(node: Node, *loose: str) -> str:
    return rf"\left({expression(node)}\right)" if node.kind in loose else expression(node)


def _number(text: str) -> str:
    mantissa, _, exponent = text.lower().partition("e")
    return rf"{mantissa} \cdot 10^{{{int(exponent[:9])}}}" if exponent else mantissa
