"""The plots that the library and the command line offer."""
