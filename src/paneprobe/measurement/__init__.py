"""From samples to a result: checks, settling and the equations."""
