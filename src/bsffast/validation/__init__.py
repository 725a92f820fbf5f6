"""The workflow's cross-checks and analyses. Each step writes data; figures and reports only read it."""
