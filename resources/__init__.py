"""Examples, rules, vocabulary and published constants."""
