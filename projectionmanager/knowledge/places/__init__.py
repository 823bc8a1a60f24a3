"""Places: those that are known, and matching their names."""
