"""The kit profiles that ship with paneprobe."""
