"""Completions, corrections and related words for a query."""
