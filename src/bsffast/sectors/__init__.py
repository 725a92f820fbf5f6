"""The builders, which turn a model and its numbers into species, reactions and omissions."""
