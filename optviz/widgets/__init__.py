"""The player in Jupyter, alone or wired to controls that solve again."""
