"""The Folder tab: what the index holds, what it skipped, and its options."""
