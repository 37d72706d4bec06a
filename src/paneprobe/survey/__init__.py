"""Sites, windows and their measurements: the store, diagnosis and assessment."""
