import ast
from pathlib import Path

import lmdesk

# The import contract cannot see what is reached through an object.
ENGINE_PARTS = {"searcher", "patient_searcher", "collection", "snapshot", "user", "ranking"}


def test_the_faces_do_not_reach_through_objects_into_the_engine():
    package = Path(lmdesk.__file__).parent
    reached = [
        f"{path.relative_to(package)}:{node.lineno} .{node.attr}"
        for face in ("gui", "cli")
        for path in (package / face).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in ENGINE_PARTS
    ]
    assert reached == []
