"""What an industrial frame has beyond walls and columns: equipment, bracing and discs."""
