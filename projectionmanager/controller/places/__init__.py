"""Known places: finding one by name, its figures, borrowing them, and maps."""
