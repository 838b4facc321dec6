"""Smoothers, models, explanations and comparisons."""
