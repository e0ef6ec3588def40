"""Reading a DXF plan."""
