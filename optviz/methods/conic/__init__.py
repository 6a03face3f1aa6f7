"""Methods for second-order cone programs."""
