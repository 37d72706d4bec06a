"""Readers of other instruments' files: logger tables, weather and thermograms."""
