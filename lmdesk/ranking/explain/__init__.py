"""A score taken apart, and put into words and tables."""
