"""A simulated window, and emulated devices that the real drivers read."""
