"""Linear algebra that several methods share, on top of SciPy factorizations."""
