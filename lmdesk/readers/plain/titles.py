"""Takes a title only on good evidence. A wrong one is shown in every list, and ranks as a name."""

import re

_HEAD_CHARACTERS = 2000
_LONGEST_TITLE = 160
# A title stands on the cover or the first page, or in a header that is read last.
_EVIDENCE_CHARACTERS = 5000
MARKDOWN_SUFFIXES = frozenset({"md", "markdown", "mdown", "mkd", "mdx", "qmd", "rmd"})
_PROSE_SUFFIXES = MARKDOWN_SUFFIXES | {"", "txt", "text", "rst", "rest", "adoc", "asciidoc", "org"}
# What may stand above a title: comments, directives, labels and fields, badges, rules, blank lines.
_PREAMBLE = re.compile(
    r"""(?: <!--(?s:.*?)-->
      | (?:\.\.(?:[ ].*)?|:[\w -]+:.*)(?:\n+[ \t]+.*)*+
      | [ \t]*(?:\[?!\[|<(?!h1)[a-z/]|//|\[[^\]\n]+\]:[ ]).*
      | [ \t]*+[=\-~*\#^]*+[ \t]*\n
    )*+""",
    re.VERBOSE,
)
_HASH_HEADING = re.compile(r"#{1,2}[ \t]+(.+)|<h1[^<>]*>([^<>]+)</h1>")
_MARKED_TITLE = re.compile(r"(?:= |#\+title: )(.+)", re.IGNORECASE)
_UNDERLINED = re.compile(r"[ \t]*(?![#%/*;<])(.+)\n([=\-~*#^])\2{2,}[ \t]*(?:\n|\Z)")
_LINK = re.compile(r"!\[[^\[\]]*\]\([^()]*\)|(?<=\])\([^()]*\)|\{#[^{}]*\}")
# What programs put there when the author gave none.
_PLACEHOLDER = re.compile(
    r"untitled(?: document| ?-?\d+)?|unknown|(?:powerpoint )?presentation|slide 1"
    r"|microsoft (?:word|powerpoint) - .*",
    re.IGNORECASE,
)
# Headings of a first section, which say nothing of the whole.
_SECTION = re.compile(
    r"(?:\d+[.)]? )?(?:abstract|(?:table of )?contents|copyright|description|disclaimer|important"
    r"|introduction|name|notes?|notice|overview|preamble|summary|synopsis|warning):?",
    re.IGNORECASE,
)
# A word, or one character of a script without spaces.
_UNIT = re.compile(r"[^\W_\u0e00-\U0010ffff]+|[^\W_]")


def declared_title(title: str) -> str:
    title = " ".join(title.split())
    if _PLACEHOLDER.fullmatch(title) or not any(map(str.isalnum, title)):
        return ""
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"


def confirmed_title(title: str, text: str, file_name: str = "") -> str:
    """A title from a file's properties, if the text or the name has most of its words.

    Nobody sees that property, so it outlives the template or the older document that set it.
    """
    wanted = _UNIT.findall(title[:_HEAD_CHARACTERS].casefold())
    seen = f"{file_name} {text[:_EVIDENCE_CHARACTERS]} {text[-_EVIDENCE_CHARACTERS:]}"
    units = set(_UNIT.findall(seen.casefold())) if wanted else set()
    # Weighed by length, so that "of" and "the" prove little.
    found = sum(len(unit) for unit in wanted if unit in units)
    return title if 4 * found >= 3 * sum(map(len, wanted)) else ""


def opening_heading(text: str, suffix: str) -> str:
    """The heading that a file of prose begins with, or else the empty string."""
    if suffix not in _PROSE_SUFFIXES:
        return ""
    head = text[:_HEAD_CHARACTERS]
    start = preamble.end() if (preamble := _PREAMBLE.match(head)) else 0
    # Elsewhere a line that begins with # is a comment.
    if suffix in MARKDOWN_SUFFIXES and (heading := _HASH_HEADING.match(head, start)):
        line = _LINK.sub("", heading[1] or heading[2]).rstrip()
        line = line.rstrip("#") if line.rstrip("#").endswith(" ") else line
        return _cleaned(re.sub(r"[\[\]`]|\*\*", "", line))
    marked = _MARKED_TITLE.match(head, start) if suffix in ("adoc", "asciidoc", "org") else None
    heading = marked or _UNDERLINED.match(head, start)
    return _cleaned(heading[1]) if heading else ""


def _cleaned(line: str) -> str:
    title = " ".join(line.replace("\0", " ").replace("``", "").split())
    is_title = len(title) <= _LONGEST_TITLE and not _SECTION.fullmatch(title)
    return declared_title(title) if is_title else ""
