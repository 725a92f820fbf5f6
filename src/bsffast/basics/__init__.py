"""What every layer shares: arrays, the checks of arguments and their units, and text files."""
