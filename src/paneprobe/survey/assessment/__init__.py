"""One assessment of each whole window: what it loses, when it mists and what to do."""
