"""The adapter for a pile field."""
