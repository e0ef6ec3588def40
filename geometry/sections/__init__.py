"""Cross-sections with their bars and linings, from a drawing, a model or typed sizes."""
