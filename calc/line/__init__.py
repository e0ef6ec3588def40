"""Railway contact lines to STN CE 141-99: climate, wires, spans and the loads on supports."""
