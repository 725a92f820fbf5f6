"""The steps of the workflow that check our own accuracy."""
