"""From a bare Python to a working environment, with the standard library alone."""
