"""Other ways in which a typed word may have been written."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import product

from lmdesk.text.folding import fold
from lmdesk.text.forms import spelled_out

# The zeros of the scripts whose digits are in use.
ZEROS = "0٠۰०০੦૦୦௦౦೦൦๐໐၀០"
_ARABIC_PREFIXES = "ال و ب ل ف ك لل وال بال فال كال وب ول ولل وبال"
_HEBREW_PREFIXES = "ה ו ב ל מ ש כ וה וב ול ומ וכ וש שה שב של שמ מה כש כשה"
_SHORTEST_ROOT = 3
_SHORTEST_INFLECTED = 6
_NATIONAL_DIGITS = 9
_LONGEST_COUNTRY_CODE = 3
_INTERNATIONAL_DIGITS = range(11, 14)
_SHORTEST_PADDED, _MOST_ZEROS = 3, 6
_SPELLED_UMLAUT = re.compile("(?<=[aou])(?<![aeoq]u)e")
_MAY_BE_UMLAUT = re.compile("(ae|oe|ue|aa)")
_MOST_UMLAUTS = 4
# Arabic letters that are commonly typed for one another at the end of a word.
_FINAL_TWINS = {"ة": "ه", "ه": "ة", "ى": "ي", "ي": "ى"}
_OTHER_PLURALS = {"cao": "coes", "coes": "cao"}


def respelled(written: str, word: str) -> Iterator[str]:
    """``word`` is ``written`` folded. The others are folded too."""
    if written.isascii():
        return
    yield spelled_out(written)
    if "\u0620" <= word[0] <= "\u06d3":
        twins = [word[:-1] + twin for twin in _FINAL_TWINS.get(word[-1], "")]
        for one in (word, *(twins if len(word) > _SHORTEST_ROOT else ())):
            yield from _with_prefixes(one, _ARABIC_PREFIXES.split())
    elif "\u05d0" <= word[0] <= "\u05ea":
        yield from _with_prefixes(word, _HEBREW_PREFIXES.split())


def may_have_umlaut(spelled: str) -> bool:
    """Of a text that is spelled out."""
    return _MAY_BE_UMLAUT.search(spelled) is not None


def umlaut_twins(written: str) -> list[str]:
    """The other folded words that it may be: mueller for Müller, and muller for Mueller."""
    pieces = _MAY_BE_UMLAUT.split(spelled_out(written), maxsplit=_MOST_UMLAUTS)
    choices = [(piece, piece[0]) if at % 2 else (piece,) for at, piece in enumerate(pieces)]
    return [twin for twin in map("".join, product(*choices)) if twin != fold(written)]


def _with_prefixes(word: str, prefixes: list[str]) -> Iterator[str]:
    """The article, conjunctions and prepositions, which these scripts attach to the next word."""
    # Any other of them may as well be a word's own first letter.
    article, roots = prefixes[0], [word]
    roots += [word.removeprefix(one) for one in prefixes if one.endswith(article) or len(one) > 1]
    for root in dict.fromkeys(roots):
        if len(root) >= _SHORTEST_ROOT or (root == word and len(root) > 1):
            yield from (prefix + root for prefix in ("", *prefixes))


def unprefixed(word: str) -> list[str]:
    """Its spellings if its first letter is an Arabic or Hebrew prefix, and not its own."""
    is_prefix = word[0] in (*_ARABIC_PREFIXES.split(), *_HEBREW_PREFIXES.split())
    return list(respelled(word[1:], word[1:])) if is_prefix and len(word) > _SHORTEST_ROOT else []


def inflected(word: str) -> list[str]:
    """Plurals that stemming misses.

    German and Dutch ones are for a name or a note that is too short to show its language. The
    Portuguese stemmer knows its own only by their accents.
    """
    if len(word) < _SHORTEST_INFLECTED or not word.isalpha():
        return []
    singular = word.removesuffix("en")
    others = [word + ending for ending in ("en", "e", "n")]
    for ending, other in _OTHER_PLURALS.items():
        if word.endswith(ending):
            others.append(word.removesuffix(ending) + other)
    return [*others, singular] if _SHORTEST_INFLECTED <= len(singular) < len(word) else others


def within_compounds(written: str, word: str) -> list[str]:
    """How else a long word may stand in a compound: in the singular, or with other umlauts."""
    others = {word.removesuffix("en"), spelled_out(written), _SPELLED_UMLAUT.sub("", word)}
    return sorted(one for one in others - {word} if len(one) >= _SHORTEST_INFLECTED)


def padded(digits: str) -> list[str]:
    """A serial number with more or fewer leading zeros."""
    bare = digits.lstrip("0")
    return ["0" * count + bare for count in range(_MOST_ZEROS + 1) if len(bare) >= _SHORTEST_PADDED]


def in_digits(text: str, zero: str) -> str:
    """With its digits in the script of this zero."""
    return "".join(
        chr(ord(zero) + unicodedata.decimal(one)) if one.isdecimal() else one for one in text
    )


def dialled(digits: str, *, has_plus: bool) -> list[str]:
    """A telephone number without its country code or its leading zero, and the other way round."""
    if len(digits) < _NATIONAL_DIGITS or not digits.isdecimal():
        return []
    has_code = has_plus or (len(digits) in _INTERNATIONAL_DIGITS and digits[0] != "0")
    if not has_code and not digits.startswith("00"):
        return [digits[1:]] if digits.startswith("0") else []
    number = digits.removeprefix("00")
    national = [number[at:] for at in range(1, _LONGEST_COUNTRY_CODE + 1)]
    return [number, *national, *("0" + one for one in national)]
