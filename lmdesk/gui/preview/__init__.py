"""The preview: a whole document with its hits marked, as text or as rendered pages."""
