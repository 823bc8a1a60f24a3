"""The schema of the project file."""
