"""Completions, corrections and related words for the query."""
