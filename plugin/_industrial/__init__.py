"""The adapter of series 1.020-1/83, which the building discipline calls."""
