"""`opora suggest`: each discipline proposes, and the full check decides."""
