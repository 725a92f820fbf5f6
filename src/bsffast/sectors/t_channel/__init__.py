"""The tree-level processes of the t-channel models: a mediator X, its partner χ, and an SM fermion f."""
