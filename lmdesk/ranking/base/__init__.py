"""What every model is written against: its definition, its keys, and the collection."""
