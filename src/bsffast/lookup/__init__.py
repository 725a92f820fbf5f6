"""Table files, interpolation, rescaling and warnings. Imports NumPy and nothing heavier."""
