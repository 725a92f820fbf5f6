"""The steps of the workflow that go beyond the paper."""
