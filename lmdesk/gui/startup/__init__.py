"""From the command to a running window."""
