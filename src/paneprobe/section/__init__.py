"""Steady 2-D conduction through frame and reveal sections. Needs the `section` extra."""
