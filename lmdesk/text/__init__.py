"""Text to words: split, fold, stem, stop."""
