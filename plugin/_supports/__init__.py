"""The supports of a contact line, from the line's loads down to the soil."""
