"""What defines a theory: colour channels, couplings and their running, and conventions."""
