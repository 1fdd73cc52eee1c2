"""Match: near-optimal solutions and lower bounds, with no integer programming."""
