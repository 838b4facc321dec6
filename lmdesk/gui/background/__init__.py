"""Work off the window's thread: quick requests, and long jobs."""
