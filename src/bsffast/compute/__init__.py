"""The first-principles calls: their arguments, batching, progress and caveats."""
