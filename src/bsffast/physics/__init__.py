"""The formulas: arrays in, arrays out.

Units throughout: momenta in μ = m/2, so that a momentum is a relative velocity; energies and rates
in m; cross sections in 1/m². docs/physics.md states the equations.
"""
