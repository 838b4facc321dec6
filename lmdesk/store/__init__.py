"""What is on disk: segments, the catalog that commits them, and snapshots for reading."""
