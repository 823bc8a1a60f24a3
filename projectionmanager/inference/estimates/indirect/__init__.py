"""Estimates from incomplete data: a file for each method. Start at `methods.py`."""
