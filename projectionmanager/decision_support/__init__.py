"""What the user sees: the window, charts, reports and the command line."""
