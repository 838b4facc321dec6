"""Tiny folders that ship with lmdesk, each with a query and models under which one idea shows."""

from pathlib import Path
from typing import NamedTuple

from lmdesk.locations import resource


class Example(NamedTuple):
    """One lesson. ``name`` is that of its folder, and ``models`` fill Compare's columns.

    ``picked`` is the file whose terms are shown first.
    """

    name: str
    title: str
    query: str
    models: tuple[str, ...]
    picked: str
    lesson: str

    @property
    def folder(self) -> Path:
        return resource(f"examples/{self.name}").resolve()


EXAMPLES = (
    Example(
        "zero",
        "The zero that smoothing removes",
        "humpback whale song",
        ("mle", "jm"),
        "Singing in the deep.txt",
        "“Singing in the deep” is all about whale song, but never says “humpback”. In column A "
        "that one zero makes it impossible, and a newsletter with each word once wins. Column B "
        "mixes in the folder's frequencies, and the order turns round.",
    ),
    Example(
        "length",
        "Length: Jelinek-Mercer against Dirichlet",
        "volcano",
        ("jm", "dirichlet"),
        "Shopping note.txt",
        "Column A smooths every file by the same share, so it believes a note in which 1 word of "
        "4 is “volcano”. Column B adds μ words of the folder to each file, which swamps the note, "
        "and prefers the article that says it 7 times. Drag μ down to see the note come back.",
    ),
    Example(
        "idf",
        "Smoothing acts as idf",
        "oolong tea",
        ("mle", "jm:lambda=0.1"),
        "Tasting notes.txt",
        "Two files of one length hold both words. Column A multiplies their counts, so 1 × 3 "
        "beats 2 × 1. In column B the folder already makes “tea” likely everywhere, so a second "
        "“oolong” is worth more than two more of “tea”, though no idf is in the formula.",
    ),
    Example(
        "word-order",
        "Word order",
        "dog bites man",
        ("dirichlet:mu=10", "skipgram:mu=10"),
        "Dog bites man.txt",
        "To column A a file is a bag of words, so these three tie and stand in the order of their "
        "names. Column B also counts pairs of words, and finds the one file in which the dog "
        "bites the man.",
    ),
    Example(
        "feedback",
        "Feedback",
        "bees",
        ("dirichlet:mu=10", "rm3:docs=2,terms=4,mu=10"),
        "The apiary.txt",
        "“The apiary” never says “bees”, so column A misses it. Column B learns “hive”, “honey” "
        "and “nectar” from the two best hits, adds them to the query, and finds it.",
    ),
    Example(
        "topics",
        "Topics lend words",
        "car",
        ("dirichlet:mu=10", "aspect:topics=2,mu=10"),
        "The automobile.txt",
        "“The automobile” never says “car”, so column A misses it. Column B fits two topics to "
        "the folder, which come out as motoring and baking, and the first lends the word to all "
        "of its files.",
    ),
    Example(
        "kl-direction",
        "The direction of KL divergence",
        "comets",
        ("kl:mu=10", "kl:reverse=true,mu=10"),
        "Evening walk.txt",
        "Column A asks how well a file explains the query, and picks the one about comets. Column "
        "B asks how well the query explains the file. One word explains little, so the file with "
        "the most ordinary words wins.",
    ),
    Example(
        "three-novels",
        "The cosine of three novels",
        'like:"Sense and Sensibility.txt"',
        ("tfidf:scheme=lnc.lnc", "tfidf:scheme=lnc.lnc,whole=true"),
        "Pride and Prejudice.txt",
        "Each file has one novel's counts of four words. Column A makes a query of the first "
        "one's telling words, which is no cosine of two files. Column B compares the whole "
        "vectors, and gives the textbook's 0.94 and 0.79.",
    ),
)
