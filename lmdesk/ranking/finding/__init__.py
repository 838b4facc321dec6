"""The recommended models, which are built for finding: ``auto`` and ``thorough``."""
