"""The Language tab: n-gram models of the folder, or of one document."""
