"""Problems: what is to be minimized, and under which constraints."""
