"""The adapter between a building layout and series 1.034.1-1/90."""
