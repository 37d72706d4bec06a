"""A site's reports: one content model, and a renderer a file."""
