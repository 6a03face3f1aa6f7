"""Sequential quadratic programming for min f(x), h(x) = 0, l ≤ x ≤ u."""
