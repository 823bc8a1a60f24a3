"""The use cases for scripts, a file for each command."""
