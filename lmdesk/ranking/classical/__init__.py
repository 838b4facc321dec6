"""Boolean, probabilistic and vector-space models, and the fusion of rankings."""
