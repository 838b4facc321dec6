"""Processes that do the slow and the risky work, and that may die."""

# Makes a frozen lmdesk, which has no interpreter to start, act as a worker.
WORKER_FLAG = "--internal-worker"
