"""Each file is stemmed and stopped in its own language."""

import pytest

from lmdesk.text.detection import detect_language
from tests.engine import OpenIndex
from tests.folders import ids, write_files

SENTENCES = {
    "english": "We looked at many of the old houses this year, but they are all too dear for us.",
    "german": "Wir haben uns viele von den alten Häusern angesehen, aber es war alles zu teuer.",
    "french": "Nous avons vu des maisons cette année, mais elles sont trop chères pour nous.",
    "spanish": "Este año hemos visto muchas de las casas, pero son muy caras para una familia.",
    "italian": "Abbiamo visto molte delle case del paese, ma sono troppo care per una famiglia.",
    "portuguese": "Vimos muitas das casas da aldeia, mas não são baratas para uma família.",
    "dutch": "We hebben dit jaar veel van de oude huizen gezien, maar ze zijn niet goedkoop.",
    "swedish": "Vi har sett många av de gamla husen, men det är inte billigt att köpa ett hus.",
    "danish": "Vi har set mange af de gamle huse, men det er meget dyrt, og ikke efter min smag.",
    "finnish": "Talo on vanha ja kaunis, mutta se ei ole halpa, kun katto on myös korjattava.",
    "polish": "Widzieliśmy już wiele domów, ale nie są one tanie, a to jest dla nas ważne.",
    "russian": "Мы долго смотрели на старые дома.",
    "greek": "Είδαμε πολλά παλιά σπίτια.",
    "arabic": "شاهدنا الكثير من البيوت القديمة",
    "persian": "ما چند خانهٔ قدیمی و بزرگ دیدیم",
    "hindi": "हमने कई पुराने घर देखे",
}


@pytest.mark.parametrize("language", SENTENCES)
def test_a_sentence_tells_its_language(language):
    assert detect_language(SENTENCES[language]) == language
    assert detect_language("Copyright the authors. " * 9 + SENTENCES[language] * 60) == language


@pytest.mark.parametrize(
    "text",
    [
        "",
        "Die Rechnung",
        "de ad be ef de ad be ef da ce 00 ff",
        "for (i = 0; i < n; i++) a[i] = e * o + u;",
        "Von der Leyen met de la Rosa in Los Angeles, and they spoke of the war and of trade.",
        "The sum Σ of the weights α and β is one",
        "東京都の報告書",
    ],
)
def test_what_is_in_doubt_is_english(text):
    assert detect_language(text) == "english"


@pytest.fixture
def mixed(indexed):
    files = {f"{language}.txt": text for language, text in SENTENCES.items()}
    return indexed(files | {f"war{at}.md": "The war was long, and it cost much." for at in "ab"})


@pytest.mark.parametrize("model", ["auto", "bm25"])
@pytest.mark.parametrize(
    ("query", "language"),
    [("Haus", "german"), ("maison", "french"), ("дом", "russian"), ('"alten Häusern"', "german")],
)
def test_a_word_is_stemmed_as_each_file_is(mixed, model, query, language):
    assert ids(mixed.search(query, model)) == [f"{language}.txt"]


def test_a_stop_word_is_one_only_in_its_own_language(mixed):
    assert ids(mixed.search("long war", "bm25")) == ["wara.md", "warb.md"]
    assert mixed.explain("von den Häusern", "german.txt", "bm25").stop_words == ("von", "den")


def test_an_index_keeps_the_language_that_it_was_given(indexed, folder):
    indexed({"a.txt": SENTENCES["german"]}, stem="english")
    with OpenIndex(folder) as index:
        index.update(rebuild=True)
        assert (index.status().stem, ids(index.search("Haus", "bm25"))) == ("english", [])


def test_merges_keep_the_languages_apart(indexed, folder):
    index = indexed({})
    for at in range(7):
        write_files(folder, {f"{one}{at}.txt": SENTENCES[one] for one in ("german", "english")})
        index.update()
    assert index.status().segments == 4
    assert [index.search(word, "bm25").total for word in ("Haus", "house")] == [7, 7]
