"""What every view shares: the open folders, their indexing, and the query."""
