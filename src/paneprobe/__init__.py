"""A field instrument that measures a window's U-factor."""
