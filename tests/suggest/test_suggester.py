import math
import random
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from lmdesk.errors import CachePendingError
from lmdesk.ngrams.estimators import KneserNeyEstimator
from lmdesk.store.caches import CachePolicy
from lmdesk.suggest import phrasebook, related
from lmdesk.suggest.query_words import with_word
from lmdesk.suggest.suggester import Suggester, remembered_completions
from tests.folders import write_files
from tests.ngrams.texts import NOTES, model_of, probability, random_sentences, text_of


def suggester_of(index):
    return Suggester(index.searcher().collection)


@pytest.fixture
def notes(indexed):
    return suggester_of(indexed(NOTES))


def test_completes_the_word_in_its_context_and_offers_the_next(notes):
    expected = {
        "ba": "bar",
        "memory ba": "memory barrier",
        "about fifteen ": "about fifteen minutes",
        "about fifteen": "about fifteen minutes",
        "many min": "many minuets",
        "  Memory   BARR": "  Memory   BARRIER",
        'ext:txt +"memory ba': 'ext:txt +"memory barrier',
        "(cat OR memory-ba": "(cat OR memory-barrier",
    }
    assert {typed: notes.completions(typed, 3)[0] for typed in expected} == expected
    assert "memory bank" in notes.completions("memory ba", 5)
    assert "about fifteen minutes" in notes.completions("about fif", 5)


@pytest.mark.parametrize("typed", ["rechnung ", "mueller ", "wire guard ", "mortgage "])
def test_a_word_that_is_found_in_another_form_is_no_slip(indexed, typed):
    files = {
        "Mortgage/a.txt": "Stromrechnung for Müller, and wireguard",
        "b.txt": "rechtung, fire, guards, mortgagee",
    }
    suggester = suggester_of(indexed(files))
    assert suggester.correction(typed) is None
    assert suggester.correction("wiregaurd ") == "wireguard "


def test_a_slip_that_one_file_has_within_a_word_is_still_one(indexed):
    files = {f"{at}.txt": "the feature is enabled" for at in range(12)}
    suggester = suggester_of(indexed(files | {"odd.txt": "the widgeteature"}))
    assert suggester.correction("eature ") == "feature "


def test_leaves_syntax_and_blind_guesses_alone(notes):
    typed = ["", " ", "zzz", "zzz ", "ext:ba", "name:", "cat -ba", "NOT ba", "ba*", "ba~", "ba^2"]
    typed += ['"memory ba"', "memory AND ", "memory O", "memory ext:txt ", "(" * 200 + "ba"]
    assert {one: notes.completions(one, 5) for one in typed} == {one: [] for one in typed}


@pytest.mark.parametrize("typed", ["*arrier", "*arrie*", "memory *ba", "*inutes "])
def test_a_wildcard_is_neither_corrected_nor_completed(notes, typed):
    assert (notes.correction(typed), notes.completions(typed, 5)) == (None, [])


@pytest.mark.parametrize("mark", '"“«「')
def test_every_quotation_mark_opens_a_phrase(notes, mark):
    assert with_word(f"{mark}memory barrier", "cpu") == f'{mark}memory barrier" cpu'
    assert not notes.is_idle(f"{mark}memory of")
    assert "many minuets" in notes.completions(f"many {mark}min", 1)[0].replace(mark, "")


def test_next_words_come_in_the_order_of_kneser_ney(indexed):
    sentences = random_sentences(random.Random(0), 300)
    suggester = suggester_of(indexed({"a.txt": ". ".join(map(" ".join, sentences))}))
    text = text_of(sentences)
    model = model_of(text, 3, KneserNeyEstimator())
    words = text.symbols.strings.to_list()
    words.sort(key=lambda word: -probability(model, text, "w3", "w0", word))
    assert suggester.completions("w3 w0 ", 6) == [f"w3 w0 {word}" for word in words[:6]]


def test_completes_a_script_without_spaces(indexed):
    suggester = suggester_of(indexed({"a.txt": "内存管理。内存管理。内存管理。内核。"}))
    assert suggester.completions("内存", 3) == ["内存管理"]
    assert suggester.correction("内存理管") is None


def test_mends_slips_and_nothing_else(notes):
    expected = {
        "memory barier": "memory barrier",
        "memroy  barier ": "memory  barrier ",
        "about fifteen minuets": "about fifteen minutes",
        "haydn wrote many minutes": "haydn wrote many minuets",
        "memory bak ": "memory bank ",
        "the bak is open": "the bar is open",
        "memorybarrier": "memory barrier",
        "Memroy BARIER": "Memory BARRIER",
        '+memroy AND "barier orders"^2 -barier name:barier barier* barier~': (
            '+memory AND "barrier orders"^2 -barier name:barier barier* barier~'
        ),
    }
    assert {typed: notes.correction(typed) for typed in expected} == expected


def test_never_corrects_a_query_that_is_fine(notes):
    fine = ["", "minuets", "many minuets", "barrier memory", "memory barr", "memory barriers"]
    fine += ["zeppelin", "ordering", "those cats", "xylophone", "bar2", "cost:", "cat OR bus"]
    fine += [line for text in NOTES.values() for line in text.split(".")]
    assert {one: notes.correction(one) for one in fine} == dict.fromkeys(fine)


def test_words_of_one_file_are_fine_together_unless_a_whole_phrase_is_near(indexed):
    suggester = suggester_of(indexed({"all.txt": " ".join(NOTES.values())}))
    assert suggester.correction("about fifteen minuets") == "about fifteen minutes"
    assert suggester.correction("fifteen minuets") is None


def test_one_phrase_is_enough_against_words_that_no_file_has_together(indexed):
    suggester = suggester_of(indexed({"a.txt": "about fifteen minutes", "b.txt": "minuets"}))
    assert suggester.correction("about fifteen minuets") == "about fifteen minutes"


def test_a_slip_that_the_folder_shares_is_mended_in_context_alone(indexed):
    suggester = suggester_of(indexed({"a.txt": "receive buffer. " * 600 + "recieve buffer."}))
    assert suggester.correction("recieve buffer") == "receive buffer"
    assert suggester.correction("recieve") is None


def test_a_phrase_that_the_sample_missed_is_still_fine(indexed, monkeypatch):
    monkeypatch.setattr(phrasebook, "MOST_WORDS", 3000)
    suggester = suggester_of(indexed({"a.txt": "page vault. " + "page fault. " * 9000 + "bank"}))
    assert suggester.phrasebook.share < 1
    assert suggester.completions("page ", 5) == ["page fault"]
    assert suggester.completions("vau", 5) == ["vault"]
    assert suggester.correction("a page vault ") is None


@settings(max_examples=150)
@given(
    st.lists(
        st.sampled_from([*' "()+-*~^:.½内\ud800\0', "memory", "barier", "ba", " AND ", "ext:", "İ"])
    ).map("".join)
)
def test_any_text_keeps_its_beginning_and_its_signs(notes, typed):
    assert all(one.startswith(typed) and one != typed for one in notes.completions(typed, 5))
    signs = [sign for sign in typed if not sign.isalpha() and sign != " "]
    mended = notes.correction(typed) or typed
    assert [sign for sign in mended if not sign.isalpha() and sign != " "] == signs
    notes.related(typed, 5)


def test_a_word_that_is_only_in_a_name_is_completed_and_corrected_to(indexed):
    suggester = suggester_of(indexed(NOTES | {"Lanzarote 2019.mp4": bytes(range(256))}))
    assert suggester.completions("lanz", 3) == ["lanzarote"]
    assert suggester.correction("lanzarotte ") == "lanzarote "


def test_a_folder_of_names_alone_has_suggestions(indexed):
    suggester = suggester_of(indexed({"Lanzarote 2019.mp4": bytes(range(256))}))
    assert suggester.completions("lanz", 3) == ["lanzarote"]
    assert suggester.correction("lanzarotte ") == "lanzarote "
    assert suggester.good_related("lanzarote", 3) == []


def test_related_words_share_their_company(notes):
    assert notes.related("cats", 3)[0].word == "dog"
    assert "dog" not in [one.word for one in notes.related("cat -dogs", 9)]
    assert notes.related("the xylophone", 3) == []


def test_similarity_is_the_cosine_of_ppmi_vectors(indexed, monkeypatch):
    monkeypatch.setattr(related, "_PAIRED_AT_ONCE", 50)
    sentences = random_sentences(random.Random(4), 80, 25)
    suggester = suggester_of(indexed({"a.txt": ". ".join(map(" ".join, sentences))}))
    pairs, totals = Counter(), Counter()
    for sentence in sentences:
        for at, word in enumerate(sentence):
            for other in sentence[max(0, at - 4) : at + 5]:
                pairs[word, other] += word != other
                totals[word] += word != other
    scale = sum(total**0.75 for total in totals.values())

    def vector(word):
        ratios = [pairs[word, one] * scale / totals[word] / totals[one] ** 0.75 for one in +totals]
        values = [math.log(max(1, ratio)) for ratio in ratios]
        return [value / math.hypot(*values) for value in values]

    cosines = {
        word: sum(a * b for a, b in zip(vector("w5"), vector(word), strict=True))
        for word in set(+totals) - {"w5"}
    }
    assert dict(suggester.related("w5", 5)) == approx(dict(Counter(cosines).most_common(5)), 1e-5)


def test_old_tables_neither_recall_deleted_words_nor_doubt_new_ones(indexed, folder, workers):
    index = indexed(NOTES)
    assert suggester_of(index).completions("hay", 1) == ["haydn"]
    (folder / "music.txt").unlink()
    write_files(folder, {"new.txt": "the carrier"})
    index.catch_up(None)
    assert suggester_of(index).completions("hay", 1) == []
    assert suggester_of(index).correction("hadyn") is None
    assert suggester_of(index).correction("carrier") is None


def test_tables_are_pending_until_a_worker_has_built_them(indexed, workers):
    index, wanted = indexed(NOTES), []
    index.set_cache_policy(CachePolicy(defer=lambda recipe, _: wanted.append(recipe)))
    with pytest.raises(CachePendingError):
        suggester_of(index).completions("mem", 1)
    index.build_cache(wanted[0], lambda activity, fraction: None)
    assert suggester_of(index).completions("mem", 1) == ["memory"]


@pytest.mark.parametrize("files", [{}, {"a.txt": "one"}, {"a.txt": "the of 12"}])
def test_a_folder_with_next_to_nothing_in_it(indexed, files):
    suggester = suggester_of(indexed(files))
    assert suggester.completions("memory bar", 5) == suggester.related("one memory", 5) == []
    assert suggester.correction("memory barier") is None


def test_history_keeps_what_is_typed():
    history = ["memory bank", "mem", "cat", "Memo"]
    assert remembered_completions("MEM", history) == ["MEMory bank", "MEMo"]
    assert remembered_completions(" ", history) == []
