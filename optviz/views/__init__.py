"""From traces to scenes: one file per kind of picture, and the geometry they share."""
