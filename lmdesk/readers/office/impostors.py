"""Files that are named ``doc``, ``xls`` or ``ppt`` and hold something else.

Office opens web pages, XML and plain text under these names, so many programs export them so.
"""

import re
from dataclasses import replace

from lmdesk.readers.compound_file import is_compound_file
from lmdesk.readers.document import Reading
from lmdesk.readers.plain.encodings import could_be_text, decode_declared
from lmdesk.readers.source import Source

# Each group is named for the suffix of its format.
_OPENING = re.compile(
    r"\s*+(?:(?P<mht>MIME-Version:|Message-ID:)|(?P<xml><\?xml(?!.*<html\b))|(?P<html><[!?a-z]))",
    re.IGNORECASE | re.DOTALL,
)


def is_impostor(source: Source) -> bool:
    return not is_compound_file(source) and could_be_text(source.head)


def read(source: Source) -> Reading:
    opening = _OPENING.match(decode_declared(source.head, ""))
    suffix = opening.lastgroup if opening else "txt"
    return source.read_any(replace(source, name=f"{source.name}.{suffix}"))
