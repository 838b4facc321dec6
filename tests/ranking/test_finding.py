"""The right file comes first with no option set, however its words are written."""

import json
import random
from itertools import product
from pathlib import Path

import pytest

from lmdesk.app.search import finish_word
from lmdesk.query import form_finder
from lmdesk.ranking.explain.narration import query_notes, summary
from lmdesk.ranking.finding import scoring
from lmdesk.text.folding import fold
from tests.folders import ids, random_text, scores, write_files

CASES = Path(__file__).absolute().parents[3] / "shared" / "cases"
PICTURE = b"\x89PNG\r\n\x1a\n" + bytes(range(256))
OTHERS = {
    f"other/{at}.txt": f"Note {at}. " + "Little of interest happened today. " * at
    for at in range(9)
}
LONG = "".join(f"Item{at} is one more line on household matters. " for at in range(700))
GERMAN = "Wir haben die {} schon im Mai mit der Post bekommen, aber sie ist noch nicht bezahlt."
both_models = pytest.mark.parametrize("model", ["auto", "thorough"])

# A query, what a text has, and what is then highlighted in it.
WRITTEN_OTHERWISE = [
    ("user", "call getUserName first", "getUserName"),
    ("parser", "the XMLParser class", "XMLParser"),
    ("48213", "invoice RE0048213", "RE0048213"),
    ("q3", "see Q3Report", "Q3Report"),
    ("budget2024", "the Budget 2024 draft", "Budget 2024"),
    ("Budget2024", "see HouseholdBudget2024", "HouseholdBudget2024"),
    ("rechnung", "Die Stromrechnungen", "Stromrechnungen"),
    ("strom", "Die Stromrechnung", "Stromrechnung"),
    ("rechnung", "Alte Rechnungen", "Rechnungen"),
    ("versicherung", "Haftpflichtversicherungsbeitrag", "Haftpflichtversicherungsbeitrag"),
    ("haus", GERMAN.format("Krankenhausrechnung"), "Krankenhausrechnung"),
    ("book", "a new notebook", "notebook"),
    ("كتاب", "report on وبالكتاب in the index of the library", "وبالكتاب"),
    ("المدرسة", "the word مدرسة is in the index of the library", "مدرسة"),
    ("בית", "הלכנו לבית", "לבית"),
    ("wireguard", "set up wire guard", "wire guard"),
    ("wireguard", "set up Wire-Guard", "Wire Guard"),
    ("wire guard", "set up wireguard", "wireguard"),
    ("email", "send an e-mail", "e mail"),
    ("e-mail", "send an email", "email"),
    ("login", "please log in again", "log in"),
    ("obrien", "ask Ms O’Brien", "O Brien"),
    ("o'brien", "ask Ms Obrien", "Obrien"),
    ("koeln", "nach Köln", "Köln"),
    ("jürgen", "ask Juergen", "Juergen"),
    ("1250", "total 1,250.50", "1 250"),
    ("1.250,50", "total 1250.50", "1250 50"),
    ("12 500", "total 12500", "12500"),
    ("1234567", "total 1'234'567", "1 234 567"),
    ("015 550 122 33", "ring (0155) 501-2233", "0155 501 2233"),
    ("+491555012233", "ring 0155 501 2233", "0155 501 2233"),
    ("0155 5012233", "ring +491555012233", "491555012233"),
    ("DE89370400440532013000", "to DE89 3704 0044 0532 0130 00", "DE89 3704 0044 0532 0130 00"),
    ("DE89 3704 0044 0532 0130 00", "to DE89370400440532013000", "DE89370400440532013000"),
    ("2031", "سال ۲۰۳۱", "۲۰۳۱"),
    ("४७२५", "total 4,725", "4 725"),
    ("rechnung", "Die Gasrechnung", "Gasrechnung"),
    ("rechnungen", "Die Stromrechnung", "Stromrechnung"),
    ("schluessel", "Der Kellerschlüssel", "Kellerschlüssel"),
    ("gas", GERMAN.format("Gasrechnung"), "Gasrechnung"),
    ("foot", "a football match", "football"),
    ("ball", "a football match", "football"),
    ("username", "call getUserName first", "getUserName"),
    ("getUserName", "call get_user_name first", "get user name"),
    ("usa", "to the U.S.A. by ship", "U S A"),
    ("nodejs", "runs on Node.js", "Node js"),
    ("vandenberg", "ask Mr van den Berg", "van den Berg"),
    ("motherinlaw", "my mother-in-law", "mother in law"),
    ("w2", "your W-2 form", "W 2"),
    ("48213", "invoice 0048213", "0048213"),
    ("0048213", "invoice 48213", "48213"),
    ("9780306406157", "ISBN 978-0-306-40615-7", "978 0 306 40615 7"),
    ("37040044", "to DE89370400440532013000", "DE89370400440532013000"),
    ("15551234567", "ring (555) 123-4567", "555 123 4567"),
    ("1,250.00", "total 1250", "1250"),
    ("مستشفي", "the word المستشفى is in the index of the library", "المستشفى"),
    ("בבית", "הבית שלנו", "הבית"),
    ("informacao", "informacoes", "informacoes"),
    ("*rechnung", "Die Stromrechnung", "Stromrechnung"),
    ("*omrech*", "Die Stromrechnung", "Stromrechnung"),
]


@pytest.mark.parametrize(("query", "text", "highlighted"), WRITTEN_OTHERWISE)
def test_a_word_is_found_and_highlighted_however_it_is_written(indexed, query, text, highlighted):
    index = indexed(OTHERS | {"a.txt": text})
    for model, all_words in (("auto", False), ("auto", True), ("thorough", False)):
        hit = index.search(query, model, all_words=all_words).hits[0]
        assert hit.id == "a.txt"
        assert " ".join(hit.snippet[start:end] for start, end, _ in hit.marks) == highlighted
        assert fold(highlighted) in " ".join(query_notes(hit.explanation))


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("art", "the party starts"),
        ("rent", "a different current parent"),
        ("table", "an acceptable vegetable"),
        ("part", "a particular department"),
        ("state", "a statement"),
        ("ship", "a relationship"),
        ("mission", "a permission"),
        ("poet", "a pot"),
        ("therapist", "the rapist"),
        ("2024", "at 20:24"),
        ("12345", "count 1 2 3 4 5"),
        ("745", "total 7,45"),
        ("*rechnung", "Rechnungsnummer"),
    ],
)
def test_what_only_looks_alike_is_not_found(indexed, query, text):
    assert ids(indexed(OTHERS | {"a.txt": text}).search(query)) == []


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("haus", "Hausordnung.png"),
        ("tax", "taxreturn2023.png"),
        ("return", "TAXRETURN2023.png"),
        ("bill", "Phonebill/1.png"),
        ("todo", "To do.png"),
        ("steuererklärung", "Steuererklaerung2023.png"),
        ("2024", "IMG_20240315_101500.png"),
        ("квартира", "Аренда квартиры.png"),
        ("договор", "Договоры/1.png"),
    ],
)
def test_a_file_is_found_by_any_part_of_its_name(indexed, query, name):
    index = indexed(OTHERS | {name: PICTURE, "20249999.png": PICTURE})
    assert ids(index.search(query)) == [name]


def test_a_year_is_not_finished_as_one_date(indexed):
    index = indexed({"IMG_20240315.png": PICTURE, "IMG_20240801.png": PICTURE})
    assert finish_word(index.searcher(), "2024") == "2024"


def test_nothing_is_guessed_of_a_word_that_is_there_whole(indexed):
    files = {"a.txt": "an art class, online", "Article.png": PICTURE, "b.txt": "on line 4"}
    assert ids(indexed(OTHERS | files).search("art online")) == ["a.txt"]


def test_every_compound_of_a_long_word_is_found(indexed):
    openings = ["".join(letters) for letters in product("bdfgk", "aou", "lmr", "t")]
    files = {f"{at}.txt": f"{one}rechnung" for at, one in enumerate(openings)}
    assert indexed(files | {"a.txt": "Rechnung"}).search("rechnung").total == len(files) + 1


# A query, the file that must come first, and its rival.
RIVALS = [
    ("rechnung", {"a.txt": LONG[:900] + "Die Rechnung"}, {"b.txt": "Stromrechnung"}),
    ("user", {"a.txt": LONG[:900] + "one user"}, {"b.txt": "getUser setUser"}),
    ("accounting", {"a.txt": LONG[:300] + " in accounting"}, {"b.txt": "the account"}),
    ("clinic", {"Clinic.png": PICTURE}, {"Clinical.png": PICTURE}),
    ("#garden", {"a.md": LONG[:200] + " #garden"}, {"b.md": "the garden gate"}),
    ("#garden", {"a.md": LONG[:200] + " #garden"}, {"Garden.md": "the garden gate"}),
    ("IT budget", {"a.txt": "A budget is ready for all of IT"}, {"b.txt": "It is my budget"}),
    ("it budget", {"a.txt": "The IT budget is ready"}, {"b.txt": "The food budget"}),
    ("who report", {"WHO report.png": PICTURE}, {"Lab report.png": PICTURE}),
    ("red kite", {"a.txt": "Over the hill we saw a red kite"}, {"b.txt": "My kite is red"}),
    ("boiler warranty", {"a.txt": LONG + "The warranty of the boiler"}, {"Boiler.txt": "boiler"}),
    (
        "boiler warranty",
        {"a.txt": LONG + "warranty for a boiler"},
        {"b.txt": f"boiler {LONG[:2000]} warranty"},
    ),
    ("tax return", {"Old tax return, signed.png": PICTURE}, {"b.txt": "tax return form. " * 30}),
    ("tax return", {"TaxReturn.txt": LONG}, {"b.txt": "tax return form. " * 30}),
    ("mortgage", {"x/Mortgage.png": PICTURE}, {"Mortgage/x.png": PICTURE}),
    ("mortgage letter", {"Mortgage/letter.png": PICTURE}, {"Bank/letter.png": PICTURE}),
    ("budget", {"Budget.png": PICTURE}, {"Budget of the old flat in town.png": PICTURE}),
]


@both_models
@pytest.mark.parametrize(("query", "first", "second"), RIVALS)
def test_the_better_match_comes_first(indexed, model, query, first, second):
    best, *others = indexed(OTHERS | first | second).search(query, model).hits
    assert best.id in first
    assert best.score > next(hit.score for hit in others if hit.id in second)


def test_other_forms_change_no_textbook_score(indexed, folder):
    index = indexed(OTHERS | {"a.txt": "getUserName e-mail Köln #note IT"})
    before = [scores(index, "note user getusername", model) for model in ("laplace", "bm25")]
    write_files(folder, {"a.txt": "getusername e mail koln note it"})
    index.update()
    assert [
        scores(index, "note user getusername", model) for model in ("laplace", "bm25")
    ] == before


def test_the_reason_is_said_in_a_sentence(indexed):
    files = {"Tax return.png": PICTURE, "a.txt": "my tax return", "Tax/b.txt": "a letter"}
    assert [
        summary(hit.explanation) for hit in indexed(OTHERS | files).search("tax return").hits
    ] == [
        "Ranks 1st of 3, as its name or title holds the whole query.",
        "Ranks 2nd of 3, as it holds both words, side by side; “return” counts most.",
        "Ranks 3rd of 3, for “tax”, which is in the name of its folder; it lacks “return”.",
    ]


@both_models
def test_an_explanation_gives_the_model_s_numbers(indexed, model):
    index = indexed(OTHERS | {"a.txt": "a boiler", "b.txt": "a flue"})
    found = index.explain("boiler flue", "a.txt", f"{model}:name_weight=0.1,window=5")
    assert (found.constants["name_weight"], found.constants["window"]) == (0.1, 5)
    lacking = next(term for term in found.terms if term.word == "flue")
    if model == "auto":
        assert lacking.p_document == pytest.approx(
            found.constants["leftover"] * lacking.p_background
        )


@both_models
def test_a_phrase_is_found_in_a_name_without_spaces(indexed, model):
    names = ["HouseInsuranceRenewal.png", "InsuranceOfHouse.png", "house plan.png"]
    index = indexed(OTHERS | dict.fromkeys(names, PICTURE))
    assert ids(index.search('"house insurance"', model)) == names[:1]


def test_a_word_that_no_file_has_is_not_said_to_be_held(indexed):
    (hit,) = indexed(OTHERS | {"Tax return.png": PICTURE}).search("tax return unicorn").hits
    assert summary(hit.explanation).endswith("its name or title holds “tax” and “return”.")


def test_without_a_name_weight_names_and_folders_find_nothing(indexed):
    index = indexed(OTHERS | {"Tax/Tax.txt": "a letter", "a.txt": "my TaxReturn"})
    assert ids(index.search("+tax", "auto:name_weight=0")) == ["a.txt"]


def test_a_file_that_is_not_read_says_so_and_overtakes_none_that_is(indexed, monkeypatch):
    rng = random.Random(4)
    index = indexed({f"{at}.txt": "w0 w1 " + random_text(rng) for at in range(30)})
    monkeypatch.setattr(scoring, "_MOST_READ", 12)
    hits = index.search("w0 w1", k=30).hits
    is_unread = ["not one of them" in " ".join(hit.explanation.notes) for hit in hits]
    assert is_unread == [False] * 12 + [True] * 18
    for hit in hits:
        parts = [one.contribution for one in (*hit.explanation.terms, *hit.explanation.extras)]
        assert sum(parts) == pytest.approx(hit.score)


def test_the_shortest_files_are_read_for_a_split_word(indexed, monkeypatch):
    index = indexed({"short.txt": "wire guard", "long.txt": LONG + "wire guard"})
    monkeypatch.setattr(form_finder, "_WORDS_READ_FOR_RARE", 3000)
    assert ids(index.search("wireguard")) == ["short.txt"]


def test_forms_score_alike_however_the_index_is_divided(indexed, folder):
    texts = [text for _, text, _ in WRITTEN_OTHERWISE]
    index = indexed({"doomed.txt": " ".join(texts).lower()})
    for at in range(0, len(texts), 4):
        write_files(folder, {f"{at + own}.txt": one for own, one in enumerate(texts[at : at + 4])})
        index.update()
    (folder / "doomed.txt").unlink()
    index.update()
    updated = [scores(index, query, "auto") for query, _, _ in WRITTEN_OTHERWISE]
    index.update(rebuild=True)
    for (query, _, _), found in zip(WRITTEN_OTHERWISE, updated, strict=True):
        assert found == pytest.approx(scores(index, query, "auto"), abs=1e-9), query


def test_thorough_adds_no_common_word_and_few_hits(indexed):
    rng = random.Random(1)
    files = {f"{at}.txt": "used make " * 3 + random_text(rng) for at in range(80)}
    files |= {f"b{at}.txt": "used make " * 3 + "boiler flue valve" for at in range(4)}
    results = indexed(files).search("boiler", "thorough", k=100)
    assert set(results.terms) == {"boiler", "flue", "valv"}
    assert 4 <= results.total <= 8


def shared_cases():
    table = CASES / "finding.jsonl"
    if not table.exists():
        return [pytest.param({}, marks=pytest.mark.skip(reason="../shared/cases is absent"))]
    cases = map(json.loads, table.read_text("utf-8").splitlines())
    return [pytest.param(case, id=case["id"]) for case in cases]


@pytest.mark.parametrize("case", shared_cases())
def test_a_shared_case(indexed, case):
    pictures = CASES / "files"
    files = {
        name: text if isinstance(text, str) else (pictures / text["file"]).read_bytes()
        for name, text in case["files"].items()
    }
    index = indexed(OTHERS | files, ocr="none", stem=case.get("index", [None])[-1])
    for query in case["queries"]:
        found = ids(index.search(query, k=50))
        assert found[0] == case.get("first", found[0])
        assert set(case.get("found", [])) <= set(found)
        assert set(case.get("absent", [])).isdisjoint(found)


def test_a_word_of_the_name_is_not_said_to_be_close_to_one_of_the_text(indexed):
    (hit,) = indexed(OTHERS | {"Budget.txt": "the dentist is dear"}).search("budget dentist").hits
    assert "holds both words, partly in its name;" in summary(hit.explanation)
