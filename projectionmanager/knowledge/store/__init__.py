"""The project file, and what keeps it from being lost."""
