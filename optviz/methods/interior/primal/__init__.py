"""Methods that move x alone, held inside by the logarithmic barrier."""
