"""The compiled loops, and their cache. Nothing outside this folder imports numba."""
