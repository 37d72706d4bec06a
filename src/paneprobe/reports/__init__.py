"""Site reports: one content model, and a renderer for each format."""
