"""Keeps numpy from starting a pool of threads, which spin at first and which no search uses."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_THREADS = "OPENBLAS_NUM_THREADS"


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Load numpy inside this. The user's own choice stands, and no viewer inherits ours."""
    is_chosen = _THREADS in os.environ
    os.environ.setdefault(_THREADS, "1")
    try:
        yield
    finally:
        if not is_chosen:
            del os.environ[_THREADS]
