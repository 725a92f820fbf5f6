"""How users are told where a result cannot be trusted.

`rules` has the limits on a cross section, and `kinds` the doubts of a relic density. Both give `findings`, of
which `collector` makes the warnings that `categories` names.
"""
