"""Estimates from surveys and from tables, and all of them together."""
