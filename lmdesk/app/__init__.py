"""What a person does with lmdesk, a module for each, for the window, the commands and ``Index``.

A use case takes a ``Workspace``, knows nothing of Qt, and may run on any thread. A module's
``__all__`` names what it hands on from the engine: the types of its results, and their wording.
Those that the window's frame needs, such as ``indexing`` and ``user_data``, load no numpy.
"""
