"""Models that rank by the probabilities of a document model."""
