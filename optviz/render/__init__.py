"""From a Scene to matplotlib, to the browser and to files. Nothing here knows a method."""
