"""Guesses a legacy encoding: the detector's statistics, tempered by spelling and by use.

On a page of text the statistics decide. On a few words they are little better than chance.
"""

import codecs
import re

import chardet

_IN_WIDE_USE = {
    *(f"cp{number}" for number in (*range(1250, 1258), 866, 874, 932, 949)),
    *("iso8859-2", "iso8859-7", "koi8-r", "tis-620"),
    *("euc_jis_2004", "gb18030", "big5hkscs", "euc_kr"),
}
# The detector's confidence in those is multiplied by this.
_WIDE_USE_FACTOR = 1.5
# Added to the confidence in Windows-1252, which so wins wherever nothing speaks against it.
_HEAD_START = 0.045
# All that an English text from Windows has beyond ASCII: quotes, dashes, bullets, € and the like.
_WINDOWS_PUNCTUATION = re.compile(rb"[\t-\r -~\x80\x85\x91-\x97\x99\xa0\xa3\xa9\xae\xb0]*+")
# The accented letters of languages that are written in a Latin code page.
_ALPHABETS = (
    *("äöüßé", "àâæçéèêëîïôœùûüÿ", "áéíñóúü", "àèéìòóù", "áàâãçéêíóôõúü", "àçèéíïòóúü"),
    *("åäöéšž", "æøåé", "áðéíóúýþæö", "äõöüšž", "áäčďéěíĺľňóôŕřšťúůýž", "ąćęłńóśźż"),
    *("áéíóöőúüű", "čćđšž", "ăâîşţșț", "âçğıîöşûü", "ąčęėįšųūž", "āčēģīķļņšūž"),
)
_ACCENTED = "[À-ÖØ-öø-\u024f]"
_OTHER_ALPHABET = "[\u0370-\u0eff]"
_MISSPELLING = re.compile(
    rf"[A-Za-z]{_OTHER_ALPHABET}|{_OTHER_ALPHABET}[A-Za-z]|{_ACCENTED}{{5}}|[\x80-\x9f\ufffd]"
    # A sign, or a piece of a drawn box, within a word.
    r"|(?<=[^\W\d_])[¡-¬®-³µ¶¸-¿×÷ƒˆ-˝†-•‰™\u2200-\u25ff](?=[^\W\d_])"
)
_ACCENTED_LETTER = re.compile(_ACCENTED)
_WORD_WITH_HIGH_BYTE = re.compile(rb"[A-Za-z]{0,2}[\x80-\xff][!-\xff]{0,40}")
_NOT_ASCII_PAIR = re.compile(r"(?=([^\0-\x7f].|.[^\0-\x7f]))")
_HIGH_BYTES = bytes(range(128, 256))
_HIGH_RUN = re.compile(rb"[\x80-\xff]{4}")
# Four accented letters in a row, or a whole word in which every other letter is one.
_UNLIKE_LATIN = re.compile(
    rb"[\x80-\xff]{4,}|(?<![A-Za-z\x80-\xff])(?:[\x80-\xff][@-\xff]){2,}+(?![A-Za-z\x80-\xff])"
)
# The second of a character's two bytes can be ASCII.
_FOREIGN_WORD = re.compile(rb"(?:[\x80-\xff][@-\xff]?)+")
_JUDGED_WORDS = 50
_EVERYDAY_CJK = ("gb2312", "shift_jis", "euc_kr", "big5")


def guess_encoding(sample: bytes) -> str | None:
    if _WINDOWS_PUNCTUATION.fullmatch(sample) and not _HIGH_RUN.search(sample):
        return "cp1252"
    confidences: dict[str, float] = {}
    for guess in chardet.detect_all(
        _evidence(sample), ignore_threshold=True, prefer_superset=False, compat_names=False
    ):
        if guess["encoding"] is not None:
            confidences.setdefault(codecs.lookup(guess["encoding"]).name, guess["confidence"])
    if max(confidences.values(), default=0) < 0.02 and (wide := _wide_cjk(sample)):
        return wide
    words = b" ".join(_WORD_WITH_HIGH_BYTE.findall(sample)[:_JUDGED_WORDS])
    high_bytes = max(1, sum(byte > 127 for byte in words))
    best, best_score = None, -1.0
    for name, confidence in confidences.items():
        score = confidence + _HEAD_START * (name == "cp1252")
        score *= _WIDE_USE_FACTOR if name in _IN_WIDE_USE else 1
        # Spelling only lowers a score, so it is judged only for one that leads.
        if score > best_score and not name.startswith(("utf", "iso2022")):
            score *= 0.02 ** min(1, misspellings(words.decode(name, "replace")) / high_bytes)
        if score > best_score:
            best, best_score = name, score
    return best


def _evidence(sample: bytes) -> bytes:
    """A few words in another script stand alone, or the English around them would decide."""
    high = len(sample) - len(sample.translate(None, _HIGH_BYTES))
    in_runs = sum(map(len, _UNLIKE_LATIN.findall(sample)))
    if 0 < high < len(sample) / 2 and in_runs >= high / 3 and b"\0" not in sample:
        return b" ".join(_FOREIGN_WORD.findall(sample))
    return sample


def misspellings(text: str) -> int:
    letters = _ACCENTED_LETTER.findall(text.lower())
    foreign = min(sum(letter not in alphabet for letter in letters) for alphabet in _ALPHABETS)
    case_flips: int = sum(
        pair[0].islower() and pair[1].isupper() for pair in _NOT_ASCII_PAIR.findall(text)
    )
    # A text in another alphabet has words of more than one letter.
    strays = 0 if re.search(_OTHER_ALPHABET * 2, text) else len(re.findall(_OTHER_ALPHABET, text))
    return strays + foreign + case_flips + len(_MISSPELLING.findall(text))


def _wide_cjk(sample: bytes) -> str | None:
    """Chinese, Japanese or Korean in UTF-16 can have no zero byte to give it away.

    Other bytes, read so, soon give a character that is not in everyday use.
    """
    for name in ("utf-16-le", "utf-16-be"):
        text = sample[:2048].decode(name, "replace")
        if len(text) >= 6 and any(_fits(text, charset) for charset in _EVERYDAY_CJK):
            return name
    return None


def _fits(text: str, charset: str) -> bool:
    return text.encode(charset, "replace").decode(charset, "replace") == text
