"""The search for the walls or bracing panels with which a building passes."""
