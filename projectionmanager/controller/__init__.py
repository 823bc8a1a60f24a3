"""The use cases: the only place where knowledge meets inference."""
