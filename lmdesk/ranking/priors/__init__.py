"""P(d): how likely a document is to be wanted, before any query."""
