"""What the builders of caches share: counts and vectors over the whole folder."""
