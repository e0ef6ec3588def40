"""A line plan: track axes, the masts beside them, and the spans between those."""
