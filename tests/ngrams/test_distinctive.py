from tests.ngrams.test_corpus import study_of


def test_a_word_that_is_rarer_here_than_in_the_folder_is_not_distinctive(indexed):
    index = indexed({"a.txt": "fugue fugue sonata page", "b.txt": "page " * 20})
    assert [one.word for one in study_of(index, "a.txt").divergence(9).words] == ["fugue", "sonata"]
