"""Terms that are not one stem: what a prefix, a fuzzy word or a compound stands for."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers, run_positions
from lmdesk.query.positions import each_segment, phrase_occurrences
from lmdesk.query.terms import Expansion
from lmdesk.store.postings import Postings
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.strings import StringTable
from lmdesk.text.languages import stem_words
from lmdesk.text.names import name_field
from lmdesk.text.words import find_words

_WORDS_NAMED = 20


def expand_prefix(snapshot: Snapshot, prefix: str) -> Expansion:
    def matching(table: StringTable) -> Integers:
        span = table.starting_with(prefix)
        return np.arange(span.start, span.stop)

    return _expansion(snapshot, prefix, matching, matching)


def expand_fuzzy(snapshot: Snapshot, word: str, edits: int) -> Expansion:
    """Inserting, deleting or changing a letter is one edit, and so is swapping two neighbours."""
    # Imported here because it is slow to load, and few queries are fuzzy.
    from rapidfuzz.distance.OSA import distance

    def matching(table: StringTable) -> Integers:
        likely = table.roughly_like(word, edits)
        strings = table.take(likely).to_list()
        return likely[[distance(word, one, score_cutoff=edits) <= edits for one in strings]]

    return _expansion(snapshot, word, matching, lambda table: np.empty(0, np.intp))


def expand_compound(snapshot: Snapshot, words: Sequence[str]) -> Expansion:
    stem = snapshot.commit.settings.stem
    terms = stem_words(list(words), stem)
    in_every_name = snapshot.live.copy()
    for term in terms:
        in_every_name &= snapshot.flags(snapshot.occurrences(term, with_names=True)[1].documents)
    in_names = np.zeros(snapshot.slots)
    for document in np.flatnonzero(in_every_name).tolist():
        info = snapshot.info(document)
        file_name = info.path.rpartition("/")[2] if info.id == info.path else ""
        field = name_field(file_name, "" if info.title == file_name else info.title)
        name = stem_words([word.text for word in find_words(field)], stem)
        in_names[document] = sum(name[at : at + len(terms)] == terms for at in range(len(name)))
    return Expansion(phrase_occurrences(snapshot, words, stemmed=True), Occurrences.of(in_names))


def _expansion(
    snapshot: Snapshot,
    typed: str,
    matching_words: Callable[[StringTable], Integers],
    matching_name_terms: Callable[[StringTable], Integers],
) -> Expansion:
    language = snapshot.commit.settings.stem
    (own_stem,) = stem_words([typed], language)
    in_bodies, in_names = np.zeros(snapshot.slots), np.zeros(snapshot.slots)
    frequencies: Counter[str] = Counter()
    word_ids = {segment.name: matching_words(segment.words) for segment in snapshot.segments}

    def count(base: int, segment: Segment, live: Flags) -> None:
        in_bodies[base : base + len(segment)] = _count_words(segment, word_ids[segment.name]) * live

    each_segment(snapshot, count, snapshot.parts())
    for base, segment, live in snapshot.parts():
        words, part = word_ids[segment.name], slice(base, base + len(segment))
        # Names are kept as stems alone.
        terms, own = matching_name_terms(segment.terms), segment.terms.find(own_stem)
        terms = terms if own is None else np.union1d(terms, [own])
        in_names[part] = _count_terms(segment.names, terms, len(segment)) * live
        counts = segment.word_frequencies[words].astype(np.int64)
        for at in np.argsort(-counts, kind="stable")[:_WORDS_NAMED].tolist():
            if live.all() or _is_in_use(segment, int(words[at]), live):
                frequencies[segment.words[int(words[at])]] += int(counts[at])
    named = sorted(frequencies, key=lambda word: (-frequencies[word], word))[:_WORDS_NAMED]
    stems = tuple(dict.fromkeys(stem_words(named, language)))
    return Expansion(
        Occurrences.of(in_bodies), Occurrences.of(in_names), tuple(named), stems, word_ids
    )


def _is_in_use(segment: Segment, word: int, live: Flags) -> bool:
    """Whether a live document holds the word, and not only deleted ones."""
    term = int(segment.word_terms[word])
    holders = segment.body.documents[slice(*segment.body.offsets[term : term + 2])].astype(np.intp)
    deleted = segment.stream.positions(np.array([word]), holders[~live[holders]])
    return len(deleted) < int(segment.word_frequencies[word])


def _count_words(segment: Segment, words: Integers) -> Floats:
    """Postings serve for a stem whose words are all wanted; for any other, the stream is read."""
    terms, wanted = np.unique(segment.word_terms[words], return_counts=True)
    is_whole = wanted == segment.words_per_term[terms]
    counts = _count_terms(segment.body, terms[is_whole], len(segment))
    if not is_whole.all():
        split = terms[~is_whole]
        in_full = _count_terms(segment.body, split, len(segment))
        forms = np.concatenate([segment.words_of_term(term) for term in split.tolist()])
        is_wanted = np.isin(forms, words)
        # Each form takes a pass, so the unwanted ones are counted instead if they are fewer.
        subtracts = 2 * np.count_nonzero(is_wanted) > len(forms)
        positions = segment.stream.positions(forms[is_wanted != subtracts], np.flatnonzero(in_full))
        found = np.bincount(segment.stream.documents_at(positions), minlength=len(segment))
        counts += in_full - found if subtracts else found
    return counts


def _count_terms(postings: Postings, terms: Integers, size: int) -> Floats:
    terms = terms.astype(np.intp)
    starts = postings.offsets[terms].astype(np.int64)
    at = run_positions(starts, postings.offsets[terms + 1].astype(np.int64) - starts)
    return np.bincount(postings.documents[at], postings.counts[at], size).astype(np.float64)
