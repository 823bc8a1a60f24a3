"""The inference engine. Arrays in, arrays out; leading axes are batches (area, draw, period)."""
