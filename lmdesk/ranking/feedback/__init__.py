"""Learning more words from the best hits, or from those that the user marked."""
