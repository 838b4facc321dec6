"""Apple Mail's messages: a count of bytes, the message, and then a property list."""

import re

from lmdesk.readers.document import Reading, SkippedPart
from lmdesk.readers.mail import eml
from lmdesk.readers.mail.message import read_message
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Source

_COUNT = re.compile(rb"(?:\xef\xbb\xbf)?(\d{1,12})[ \t]*\r?\n")
_PROPERTY_LIST = re.compile(rb"<\?xml[^>]{0,100}>\s*<(?:!DOCTYPE )?plist")


def read(source: Source) -> Reading:
    data = plain_text.narrowed(source).content()
    count = _COUNT.match(data)
    start = count.end() if count else 0
    end = start + int(count[1]) if count else len(data)
    # The count is wrong once a program has changed the line ends, so the list decides.
    last = data.rfind(b"<?xml", start)
    has_list = last >= 0 and _PROPERTY_LIST.match(data, last)
    yield from read_message(eml.parse(data[start : last if has_list else None], source), source)
    if not has_list and end > len(data):
        yield SkippedPart("", "damaged", "The end: The file is cut short.")
