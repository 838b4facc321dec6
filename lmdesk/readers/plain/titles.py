"""Finds the heading that a plain text opens with, and tidies the title that a format declares."""

import re

_HEAD_CHARACTERS = 2000
_LONGEST_TITLE = 160
_MARKDOWN_SUFFIXES = (".md", ".markdown", ".mdown", ".qmd", ".rmd")
_FRONT_MATTER = re.compile(r"\A---\n(.*?)\n(?:---|\.\.\.)$", re.DOTALL | re.MULTILINE)
_TITLE_KEY = re.compile(r"^title:[ \t]*[\"']?(.+?)[\"']?[ \t]*$", re.MULTILINE)
_HASH_HEADING = re.compile(r"^#{1,2}[ \t]+(.+?)(?:[ \t]+#+)?$", re.MULTILINE)
_UNDERLINE = re.compile(r"\n([=\-~*#^])\1{2,}[ \t]*(?:\n|\Z)")
# What programs put there when the author gave none.
_PLACEHOLDER = re.compile(
    r"untitled(?: document| ?-?\d+)?|unknown|(?:powerpoint )?presentation|slide 1"
    r"|microsoft (?:word|powerpoint) - .*",
    re.IGNORECASE,
)


def declared_title(title: str) -> str:
    title = " ".join(title.split())
    if _PLACEHOLDER.fullmatch(title) or not any(map(str.isalnum, title)):
        return ""
    return title if len(title) <= _LONGEST_TITLE else title[: _LONGEST_TITLE - 1] + "…"


def find_title(text: str, file_name: str) -> str:
    """A front-matter title, a Markdown heading or an underlined line; else the empty string."""
    head = text[:_HEAD_CHARACTERS]
    if front_matter := _FRONT_MATTER.match(head):
        if key := _TITLE_KEY.search(front_matter[1]):
            return _cleaned(key[1])
        head = head[front_matter.end() :]
    candidates = []
    # Elsewhere a line that begins with # is a comment.
    is_markdown = file_name.lower().endswith(_MARKDOWN_SUFFIXES)
    if is_markdown and (heading := _HASH_HEADING.search(head)):
        candidates.append((heading.start(), _cleaned(heading[1])))
    for underline in _UNDERLINE.finditer(head):
        start = head.rfind("\n", 0, underline.start()) + 1
        if title := _cleaned(head[start : underline.start()]):
            candidates.append((start, title))
            break
    return min(candidates, default=(0, ""))[1]


def _cleaned(line: str) -> str:
    title = " ".join(line.replace("\0", " ").replace("``", "").split())
    is_title = len(title) <= _LONGEST_TITLE and any(map(str.isalnum, title))
    return title if is_title else ""
