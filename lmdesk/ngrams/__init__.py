"""N-gram language models of a folder or a document."""
