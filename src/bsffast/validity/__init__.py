"""Where a result can be trusted, and how users are told.

`categories` names the warnings, `rules` has the limits on a cross section, and `collector` gives every
warning. `judgement` applies the rules to computed points, `caveats` marks the points of a scan, and `doubts`
measures what could change a relic density.
"""
