"""From the folder to commits: scan, read in worker processes, merge."""
