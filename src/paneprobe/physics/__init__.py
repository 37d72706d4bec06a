"""Pure functions in SI units, with no I/O. Temperatures are in °C."""
