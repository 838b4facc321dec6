"""Processes that do the slow and the risky work, and that may die."""
