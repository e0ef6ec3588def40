"""The adapter for a contact line."""
