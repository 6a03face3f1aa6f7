"""From a formula's tree to NumPy functions for its value and its exact derivatives.

SymPy sees only objects that are built here, with symbols named by position, never users' text.
"""

import functools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import sympy
from sympy.printing.numpy import NumPyPrinter

from optviz.arrays import Array
from optviz.problems.formula.parser import Node
from optviz.problems.formula.tokens import FormulaError
from optviz.problems.formula.vocabulary import CONSTANTS, MAX_EXPONENT


# SymPy's own Abs and Max differentiate into complex parts and Dirac deltas.
class RealSign(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return sympy.S.Zero


class RealAbs(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return RealSign(self.args[0])


class RealMax(sympy.Function):
    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        return (1 + RealSign(self.args[argindex - 1] - self.args[2 - argindex])) / 2


_NUMPY = {"RealSign": np.sign, "RealAbs": np.abs, "RealMax": np.maximum}


def _largest(*terms: sympy.Expr) -> sympy.Expr:
    if all(term.is_number for term in terms):
        return max(terms)
    half = len(terms) // 2  # A balanced tree keeps long lists shallow.
    return RealMax(_largest(*terms[:half]), _largest(*terms[half:])) if half else terms[0]


_SPECIAL: dict[str, Any] = {
    "abs": lambda u: abs(u) if u.is_number else RealAbs(u),
    "max": _largest,
    "min": lambda *terms: -_largest(*(-term for term in terms)),
    "log2": lambda u: sympy.log(u) / math.log(2),
    "log10": lambda u: sympy.log(u) / math.log(10),
    "sec": lambda u: 1 / sympy.cos(u),
    "csc": lambda u: 1 / sympy.sin(u),
    "cot": lambda u: sympy.cos(u) / sympy.sin(u),
}


class Compiled:
    """A formula as functions of a vector. Derivatives are worked out on first use."""

    def __init__(self, tree: Node, variables: Sequence[str]) -> None:
        self.symbols = [sympy.Symbol(f"v{j}", real=True) for j in range(len(variables))]
        expression = _expression(tree, dict(zip(variables, self.symbols, strict=True)))
        self.expression = expression.replace(sympy.Abs, RealAbs)  # √(x²) simplifies to Abs.
        self._value = self._compile(self.expression)

    def value(self, x: Array) -> Any:
        return self._value(x)

    def values(self, points: Array) -> Array:
        """At many points, whose coordinates run along the last axis."""
        return self._value(np.moveaxis(points, -1, 0)) + np.zeros(points.shape[:-1])

    def grad(self, x: Array) -> Array:
        return np.array(self._grad(x), dtype=float)

    def hess(self, x: Array) -> Array:
        places, entries = self._hess
        return np.array(entries(x), dtype=float).take(places)

    @functools.cached_property
    def _partials(self) -> list[sympy.Expr]:
        return [_differentiate(self.expression, symbol) for symbol in self.symbols]

    @functools.cached_property
    def _grad(self) -> Callable[..., Any]:
        return self._compile(self._partials)

    @functools.cached_property
    def _hess(self) -> tuple[np.ndarray, Callable[..., Any]]:
        """The Hessian's distinct entries, zero first, and which of them stands at each place."""
        place = {symbol: j for j, symbol in enumerate(self.symbols)}
        pairs = [
            (i, j)
            for i, partial in enumerate(self._partials)
            for j in sorted(place[symbol] for symbol in partial.free_symbols)
            if j <= i
        ]
        entries = [_differentiate(self._partials[i], self.symbols[j]) for i, j in pairs]
        places = np.zeros((len(self.symbols), len(self.symbols)), dtype=np.intp)
        for index, (i, j) in enumerate(pairs, start=1):
            places[i, j] = places[j, i] = index
        return places, self._compile([0, *entries])

    def _compile(self, expression: Any) -> Callable[..., Any]:
        printer = _Printer({"fully_qualified_modules": False, "allow_unknown_functions": True})
        vector = sympy.DeferredVector("v")
        return sympy.lambdify(
            [vector], expression, [_NUMPY, np], printer=printer, docstring_limit=0
        )


class _Printer(NumPyPrinter):
    def _print_Symbol(self, symbol: sympy.Symbol) -> str:
        return f"v[{symbol.name[1:]}]"

    def _print_Float(self, value: sympy.Float) -> str:
        return repr(float(value))  # SymPy's 15 digits would lose the last two.


def _differentiate(expression: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    terms = (term for term in sympy.Add.make_args(expression) if term.has(symbol))
    # Joining powers turns xʸ·y/x, which is NaN at x = 0, into y·xʸ⁻¹.
    return sympy.Add(*(sympy.powsimp(term.diff(symbol), combine="exp") for term in terms))


def _expression(node: Node, symbols: Mapping[str, sympy.Symbol]) -> sympy.Expr:
    if node.kind == "variable":
        return symbols[node.text]
    if node.kind in ("number", "constant"):
        # Floats, not exact integers, so that no power can grow without limit.
        return sympy.Float(CONSTANTS.get(node.text) or float(node.text))
    parts = [_expression(part, symbols) for part in node.parts]
    try:
        return _checked(node, parts)
    except ValueError as error:
        raise FormulaError(str(error), position=node.position) from None


def _checked(node: Node, parts: list[sympy.Expr]) -> sympy.Expr:
    try:
        result = _apply(node, parts)
    except ZeroDivisionError:
        result = sympy.nan
    if result.has(sympy.I, sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        raise ValueError(
            "part of the formula has no real value: look for a division by zero, "
            "or a root or logarithm of a negative number"
        )
    if any(math.isinf(float(number)) for number in result.atoms(sympy.Number)):
        raise ValueError("a number in the formula is too large for floating point")
    return sympy.Float(float(result)) if result.is_number else result


def _apply(node: Node, parts: list[sympy.Expr]) -> sympy.Expr:
    match node.kind:
        case "sum":
            return sympy.Add(*parts)
        case "product":
            return sympy.Mul(*parts)
        case "negative":
            return -parts[0]
        case "reciprocal":
            return 1 / parts[0]
        case "power":
            return _power(*parts)
    return (_SPECIAL.get(node.text) or getattr(sympy, node.text))(*parts)


def _power(base: sympy.Expr, exponent: sympy.Expr) -> sympy.Expr:
    if exponent.is_number:
        if abs(exponent) > MAX_EXPONENT:
            raise ValueError(f"an exponent may be at most {MAX_EXPONENT} in size")
        # A whole exponent must be exact, or negative bases would have no power.
        return base ** (int(exponent) if float(exponent).is_integer() else exponent)
    if base.is_number and base <= 0:
        raise ValueError("a number raised to a variable power must be positive")
    return sympy.exp(exponent * sympy.log(base)) if base.is_number else base**exponent
