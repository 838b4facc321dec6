"""Uses the built program as a person would, with no Python on its PATH."""
