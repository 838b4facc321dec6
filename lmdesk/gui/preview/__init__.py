"""The preview: a whole document with its hits highlighted, as text or as rendered pages."""
