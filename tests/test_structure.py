"""Rules of the architecture that the import contracts in pyproject.toml cannot state."""

import ast
import re
from collections import defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import lmdesk

PACKAGE = Path(lmdesk.__file__).parent
ENGINE_PARTS = {"searcher", "patient_searcher", "collection", "snapshot", "user", "ranking"}
SNAPSHOT_LAYOUT = {"segments", "parts", "locate", "bases", "lives", "gather"}
# A docstring that opens so tells of a member, a use or a duty, and not what the class is.
SIDE_OPENING = re.compile(
    r"``|(?:It|Its|For|With|Only|If|As|Not|Safe|Adds|Calls|Finds|Gives|Keeps|Reads|Takes)\b"
)


@pytest.fixture(scope="module")
def modules():
    """Every node of every module's syntax tree, by the module's name."""
    found = {}
    for path in PACKAGE.rglob("*.py"):
        name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
        found[name.removesuffix(".__init__")] = list(ast.walk(ast.parse(path.read_bytes())))
    return found


def nodes(modules, kind):
    return [(name, node) for name, own in modules.items() for node in own if isinstance(node, kind)]


def imports(modules):
    """Each importer with a full name that it imports, at the top or in a function."""
    for name, node in nodes(modules, ast.Import | ast.ImportFrom):
        above = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        yield from ((name, above + alias.name) for alias in node.names)


def test_no_modules_import_one_another_in_a_circle(modules):
    graph = defaultdict(set)
    for importer, imported in imports(modules):
        graph[importer].add(imported if imported in modules else imported.rpartition(".")[0])
    assert "lmdesk.indexing.update" in graph["lmdesk.app.indexing"]
    TopologicalSorter(graph).prepare()


def test_the_faces_do_not_reach_through_objects_into_the_engine(modules):
    reached = [
        f"{name}:{node.lineno} .{node.attr}"
        for name, node in nodes(modules, ast.Attribute)
        if name.startswith(("lmdesk.gui", "lmdesk.cli")) and node.attr in ENGINE_PARTS
    ]
    assert reached == []


def test_only_the_store_sees_segments(modules):
    reached = [
        (name, node.attr)
        for name, node in nodes(modules, ast.Attribute)
        if node.attr in SNAPSHOT_LAYOUT and ast.unparse(node.value).endswith("snapshot")
    ]
    reached += [pair for pair in imports(modules) if pair[1] == "lmdesk.store.segment.Segment"]
    assert reached
    assert [pair for pair in reached if not pair[0].startswith("lmdesk.store.")] == []


def test_stemmers_and_stop_lists_are_reached_through_the_analyzer(modules):
    sources = {"Stemmer", "lmdesk.text.languages.stem_words", "lmdesk.text.languages.stop_words"}
    importers = {importer for importer, imported in imports(modules) if imported in sources}
    # Forms are made before a text's language is known, from the stop lists of all languages.
    assert importers == {"lmdesk.text.languages", "lmdesk.text.analyzer", "lmdesk.text.forms"}


def test_no_two_classes_share_a_name(modules):
    homes = defaultdict(list)
    for name, node in nodes(modules, ast.ClassDef):
        homes[node.name.lstrip("_")].append(name)
    assert {name: own for name, own in homes.items() if len(own) > 1} == {}


def test_a_docstring_of_a_class_first_says_what_it_is(modules):
    unclear = [
        f"{name}.{node.name}"
        for name, node in nodes(modules, ast.ClassDef)
        if SIDE_OPENING.match(ast.get_docstring(node) or "")
    ]
    assert unclear == []
