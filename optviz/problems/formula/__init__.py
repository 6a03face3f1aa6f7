"""Formulas as people write them: text -> tokens -> tree -> derivatives, or LaTeX."""
