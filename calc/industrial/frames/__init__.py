"""Part 02: frames that are braced by steel panels, alone or with diaphragms."""
