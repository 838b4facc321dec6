"""What people do with a ranking: narrow it, compare it, and loosen one that is empty."""
