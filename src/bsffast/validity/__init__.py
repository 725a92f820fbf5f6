"""How users are told where a result cannot be trusted.

`categories` names the warnings, `rules` has the limits on a cross section, `doubts` those of a relic density,
and `collector` gives every warning.
"""
