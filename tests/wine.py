"""Skips what Wine does otherwise than Windows."""

import ctypes
import sys

import pytest

_UNDER_WINE = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")


def wine_fault(fault):
    return pytest.mark.skipif(_UNDER_WINE, reason=f"Wine {fault}")
