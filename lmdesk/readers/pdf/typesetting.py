"""Mends what typesetting does to words: breaks at line ends, and accents set as glyphs."""

import re
from functools import cached_property

# What PDFium puts for a hyphen that ends a line.
BREAK = "\ufffe"
DROPPED = "\uffff"
_WORD = re.compile(rf"[^\W_]+(?:[{BREAK}-][^\W_]+)*")
_WORDS_APART = re.sub(rb"[^a-zA-Z0-9\x80-\xff-]", b" ", bytes(range(256)))
_BROKEN_WORD = re.compile(rf"(?<![^\W_])(?:[^\W_]++-)*+[^\W_]++{BREAK}{_WORD.pattern}")
_UNMARKED_BREAK = re.compile(r"[-\xad\u2010](?<=[^\W\d_].) ?\r?\n(?=[^\W\d_])")
# Thai and its neighbours, kana, and Han with the radicals that some fonts give for it.
UNSPACED = (
    "[\u0e01-\u0edf\u1000-\u109f\u1780-\u17d3\u2e80-\u2fdf\u3005\u3041-\u30ff\u3400-\u9fff"
    "\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003134f]"
)
_HANGUL = "[\uac00-\ud7a3]"
_ANY_UNSPACED = re.compile(UNSPACED[:-1] + _HANGUL[1:])
# Korean has spaces, and a line that ends between two words keeps its space.
_UNSPACED_LINE_END = re.compile(
    rf"(?<={UNSPACED}) ?\r?\n(?={UNSPACED})|(?<={_HANGUL})\r?\n(?={_HANGUL})"
)
_SPREAD_OUT = re.compile(rf"(?<!\S)(?:{UNSPACED} )+{UNSPACED}(?!\S)")
# Where PDFium's text leaves out a code that its characters have, or joins two halves of one.
_ODD_CODE = "[\x03\x93\x94\x96-\x98\ud800-\udfff]"
# A pattern that opens with one set of characters is searched for several times as fast.
_UNSHOWN_OR_HALF = re.compile(f"{_ODD_CODE}{_ODD_CODE}*")
_COMPOUNDING = {"well", "self", "non", "ill", "half", "cross", "high", "low", "long", "short"}
_ACCENTS = dict(
    zip("¨´ˆ˜˚ˇ¸˘˝", "\u0308\u0301\u0302\u0303\u030a\u030c\u0327\u0306\u030b", strict=True)
)
# ´ before a consonant is more often a typist's apostrophe.
_LOOSE_ACCENT = re.compile("([¨´ˆ˜˚ˇ¸˘˝])((?<!´)[A-Za-zı]|[AEIOUaeiouı])")


def with_accents_joined(text: str) -> str:
    """TeX sets ü as ¨ and then u. The result has the same length."""
    return _LOOSE_ACCENT.sub(lambda found: found[2] + _ACCENTS[found[1]], text)


def tidied(text: str) -> str:
    """With plain line ends, none within unspaced text, and every broken word marked."""
    text = _UNSHOWN_OR_HALF.sub(_shown, text.replace("\r\n", "\n"))
    return _UNMARKED_BREAK.sub(BREAK, _with_unspaced_joined(text))


def with_breaks_marked_in_place(text: str) -> str:
    """As ``tidied`` joins it, with ``DROPPED`` for each character that goes."""

    def dropped(found: re.Match[str]) -> str:
        return DROPPED * len(found[0])

    text = _SPREAD_OUT.sub(lambda found: found[0].replace(" ", DROPPED), text)
    text = _UNSPACED_LINE_END.sub(dropped, text)
    return _UNMARKED_BREAK.sub(lambda found: BREAK + dropped(found)[1:], text)


def _shown(found: re.Match[str]) -> str:
    halves = "".join(character for character in found[0] if character > "\xff")
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "ignore")


def _with_unspaced_joined(text: str) -> str:
    """In a script without spaces a line may end anywhere, and a heading may be spread out."""
    if text.isascii() or not _ANY_UNSPACED.search(text):
        return text
    text = _SPREAD_OUT.sub(lambda found: found[0].replace(" ", ""), text)
    return _UNSPACED_LINE_END.sub("", text)


class Hyphenation:
    """The spellings in a document, by which the words that it breaks at line ends are made whole.

    Nothing in a PDF tells develop-ment from well-known. The spelling used elsewhere decides;
    failing that, the likelier one stands in the text and the other is noted.
    """

    def __init__(self, texts: list[str]) -> None:
        self._texts = texts

    def resolved(self, text: str, others: list[str]) -> str:
        """The less likely spellings are added to ``others``."""

        def whole(found: re.Match[str]) -> str:
            word = found[0]
            joined, hyphenated = word.replace(BREAK, ""), word.replace(BREAK, "-")
            if joined.lower() in self._known:
                return joined
            if hyphenated.lower() in self._known:
                return hyphenated
            is_compound = _is_compound(word, self._known)
            others.append(joined if is_compound else hyphenated)
            return hyphenated if is_compound else joined

        if BREAK not in text:
            return text
        lines = [_BROKEN_WORD.sub(whole, one) if BREAK in one else one for one in text.split("\n")]
        return "\n".join(lines).replace(BREAK, "-")

    @cached_property
    def _known(self) -> set[str]:
        # Bytes are split several times as fast, and few distinct pieces are left for the pattern.
        pieces: set[bytes] = set()
        for text in self._texts:
            pieces.update(text.encode(errors="replace").translate(_WORDS_APART).split())
        return set(_WORD.findall(b" ".join(pieces).decode().lower()))


def _is_compound(word: str, known: set[str]) -> bool:
    first, _, second = word.partition(BREAK)
    if (
        "-" in word
        or first.lower() in _COMPOUNDING
        or (second[0].isupper() and first[-1].islower())
    ):
        return True
    return all(len(half) > 3 and half.lower() in known for half in (first, second))
