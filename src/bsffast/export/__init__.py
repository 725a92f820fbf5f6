"""Writes the look-up, with its tables, for other languages."""
