"""The project file: what the engineer types because no drawing shows it."""
