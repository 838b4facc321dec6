"""The Compare tab: one query under several models."""
