import random

from lmdesk.ngrams.reading import folder_words, read_document, read_folder
from lmdesk.ngrams.scripts import single_words
from tests.folders import random_files, write_files
from tests.ngrams.texts import written


def read(index, most_words=10**6):
    snapshot = index.searcher().collection.snapshot
    return read_folder(snapshot, folder_words(snapshot), most_words, lambda fraction: None)


def test_sentences_and_files_are_kept_apart_and_words_are_not_stemmed(indexed):
    text = read(indexed({"b.txt": "Cats ran. Dogs!", "a.txt": "Running\n\nhome"}))
    assert " ".join(written(text)) == "# running # home # cats ran # dogs #"
    assert "".join(written(text.in_letters())) == "#running#home#cats ran#dogs#"
    assert (text.length, text.sentence_count, text.share) == (5, 4, 1)


def test_a_script_without_spaces_is_counted_by_its_characters(indexed):
    content = "内存管理 in linux内核。น้ำดี 한국"
    index = indexed({"a.txt": content})
    expected = ["内", "存", "管", "理", "in", "linux", "内", "核", "น้ํา", "ดี", "한", "국"]
    assert [word.text for word in single_words(content)] == expected
    for text in (read(index), read_document(index.searcher().collection.snapshot, 0, 100)):
        assert written(text) == ["#", *expected[:8], "#", *expected[8:], "#"]
        assert text.symbols.strings.to_list() == sorted(set(expected))
    assert "".join(written(read(index).in_letters())).startswith("#内存管理 in linux 内核#")


def test_an_updated_index_reads_as_a_fresh_one(indexed, folder):
    files = random_files(random.Random(0), 12)
    index = indexed(files | {"gone.txt": "ephemeral words"})
    (folder / "gone.txt").unlink()
    write_files(folder, {"a.txt": "newly added", next(iter(files)): "changed"})
    index.update()
    updated = read(index)
    index.update(rebuild=True)
    assert written(updated) == written(read(index))
    assert "ephemeral" not in updated.symbols.strings.to_list()


def test_a_sample_keeps_short_files_whole_and_bridges_no_gap(indexed):
    index = indexed({"huge.txt": " ".join(map(str, range(20_000))), "short.txt": "rare words"})
    text = read(index, 2000)
    assert abs(text.length - 2000) <= 200
    assert text.share == text.length / 20_002
    *passages, short = (one.split() for one in " ".join(written(text)).strip("# ").split("#"))
    assert short == ["rare", "words"]
    assert all(int(one[-1]) - int(one[0]) == len(one) - 1 for one in passages)
    assert int(passages[0][0]) < 3000 and int(passages[-1][0]) > 17_000


def test_a_folder_of_many_short_files_is_sampled_too(indexed):
    text = read(indexed({f"{at}.txt": f"one two three {at}" for at in range(100)}), 100)
    assert text.length == 100
