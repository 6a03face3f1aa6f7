"""Proximal steps: classical, with a variable metric, and with a Bregman distance."""
