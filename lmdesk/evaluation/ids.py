"""Ids as runs and judgments spell them: one word each, whatever the file is called."""

import re
from collections.abc import Collection, Iterator
from urllib.parse import unquote

from lmdesk.readers.plain.record_files import without_leading_zeros, without_zero_decimals

# A per cent sign stays as it is unless it could be taken for an escape, so that the ids of most
# collections match the judgments that were published with them.
_UNSAFE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff]|%(?=[0-9A-Fa-f]{2})")
# Judgments are too short to show their code page, but under the right one their ids are known.
_CODE_PAGES = (*(f"cp{page}" for page in range(1250, 1259)), "gb18030", "cp932", "cp949", "cp950")


def escaped(id_: str) -> str:
    """Spaces, control codes and bytes that are not UTF-8 become ``%XX``."""
    return _UNSAFE.sub(_escape, id_)


def _escape(found: re.Match[str]) -> str:
    is_stray_byte = "\udc80" <= found[0] <= "\udcff"
    encoded = found[0].encode("utf-8", "surrogateescape" if is_stray_byte else "surrogatepass")
    return "".join(f"%{byte:02X}" for byte in encoded)


class KnownIds:
    """The ids of the index.

    It finds the id that a file means, whether or not whoever wrote it used escapes.
    """

    def __init__(self, ids: Collection[str]) -> None:
        self._ids = ids
        self._by_spelling = {escaped(one): one for one in ids if _UNSAFE.search(one)}

    def find(self, written: str, *, is_literal: bool) -> str | None:
        """Where ``a b`` and ``a%20b`` both exist, ``is_literal`` says which ``a%20b`` means."""
        if is_literal and written in self._ids:
            return written
        return next((one for one in self._readings(written) if one in self._ids), None)

    def _readings(self, written: str) -> Iterator[str]:
        yield self._by_spelling.get(written, written)
        yield unquote(written, errors="surrogateescape")
        yield without_leading_zeros(written)
        yield without_zero_decimals(written)
        if not written.isascii():
            raw = written.encode("utf-8", "surrogateescape")
            yield from (unquote(raw.decode(page, "replace")) for page in _CODE_PAGES)
