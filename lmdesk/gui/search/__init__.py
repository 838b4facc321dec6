"""The Search tab: hits, their explanation and their preview."""
