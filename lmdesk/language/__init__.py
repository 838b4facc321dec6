"""N-gram models of the folder's text, and the suggestions that come from them."""
