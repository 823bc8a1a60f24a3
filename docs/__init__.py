"""The manual, shipped inside the package so that Help works offline."""
