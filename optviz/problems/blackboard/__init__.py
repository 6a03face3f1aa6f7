"""Whole problems as on a blackboard: text -> words -> tokens -> statements -> a problem."""
