"""What completion and correction look things up in: the folder's words and their trigrams."""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Array, Integers, narrowest
from lmdesk.ngrams.counts import count_ngrams, pack_tables, unpack_tables
from lmdesk.ngrams.estimators import KneserNeyEstimator
from lmdesk.ngrams.model import NgramModel
from lmdesk.ngrams.reading import folder_words, read_folder
from lmdesk.ngrams.token_text import FIRST_SYMBOL, Symbols
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable
from lmdesk.suggest.spelling import is_spelled

ORDER = 3
# Counting takes about 40 bytes a word, and this is built unasked.
MOST_WORDS = 4_000_000


class Phrasebook:
    """Every word of the texts and the names, with its count, and the trigrams of a ``share``."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.words = Symbols(StringTable.unpack("words", arrays))
        self.frequencies: Integers = arrays["words.frequencies"]
        # The words that a slip of the hand may have been meant for, and their numbers.
        self.spellings = StringTable.unpack("spellings", arrays)
        self.spelling_numbers: Integers = arrays["spellings.numbers"]
        self.share = float(arrays["share"][0])
        self.model = NgramModel(unpack_tables(arrays), KneserNeyEstimator())


def _build(snapshot: Snapshot, report: FractionReporter) -> dict[str, Array]:
    words = folder_words(snapshot, with_names=True)
    text = read_folder(snapshot, words, MOST_WORDS, stage(report, 0.1, 0.5))
    strings = words.symbols.strings
    arrays = {
        **strings.pack("words"),
        "words.frequencies": narrowest(words.frequencies),
        **_spellings(strings),
        "share": np.array([text.share]),
    }
    # Counting needs the room.
    del words
    tables = count_ngrams(text.tokens, len(text.symbols), ORDER, stage(report, 0.5, 0.8))
    del text
    report(0.8)
    return arrays | pack_tables(tables)


def _spellings(words: StringTable) -> dict[str, Array]:
    spelled = np.flatnonzero(list(map(is_spelled, words.to_list())))
    numbers = narrowest(spelled + FIRST_SYMBOL)
    return {**words.take(spelled).pack("spellings"), "spellings.numbers": numbers}


PHRASEBOOK = CacheKind("phrasebook", "Counting phrases for suggestions", _build, version=2)
