"""Libraries that are bundled whether or not PyInstaller sees an import statement for them."""

LAZY_LIBRARIES = [
    *("chardet", "lxml.etree", "olefile", "pypdfium2"),
    *("compressed_rtf", "inflate64", "py7zr"),
    *("psutil", "watchdog.events", "watchdog.observers", "watchdog.observers.polling"),
    *("rapidfuzz", "whoosh.lang.stopwords", "whoosh.qparser"),
    *("scipy.linalg", "scipy.optimize", "scipy.sparse", "scipy.sparse.linalg", "scipy.special"),
    *("PySide6.QtNetwork", "pyqtgraph"),
    # pyqtgraph imports these by name.
    *("PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"),
]
