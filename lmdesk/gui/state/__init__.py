"""What the window knows and asks, free of Qt so that tests drive it without widgets."""
