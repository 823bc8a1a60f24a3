"""Gathering the inputs of indirect estimates, and using their results."""
