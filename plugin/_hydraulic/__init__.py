"""The adapter for hydraulic concrete."""
