"""Measures rankings against judgments, and tunes models on them."""
