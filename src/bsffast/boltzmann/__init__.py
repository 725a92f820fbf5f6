"""Species and reactions, and their evolution in a cosmology. Nothing here knows a model."""
