"""File to text, a module per format."""
