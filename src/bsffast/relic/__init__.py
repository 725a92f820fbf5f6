"""Cosmology and the Boltzmann solver."""
