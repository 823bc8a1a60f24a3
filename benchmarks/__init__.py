"""Measurements of speed and accuracy. Run them from the project's root with python -m."""
