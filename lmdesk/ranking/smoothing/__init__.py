"""Document models: P(w|d) under each kind of smoothing."""
