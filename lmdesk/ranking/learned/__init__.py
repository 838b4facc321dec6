"""Linear models over other models' scores, learned from judgments."""
