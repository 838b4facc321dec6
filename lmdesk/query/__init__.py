"""From what the user typed to terms, and from terms back to places in a text."""
