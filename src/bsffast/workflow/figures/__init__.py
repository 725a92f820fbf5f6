"""Drawing only: every number comes from data that something else has computed."""
