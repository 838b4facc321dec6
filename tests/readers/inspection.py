from lmdesk.text.words import find_words


def words(text):
    return [word.text for word in find_words(text)]


def by_place(document):
    """Each place's label and text."""
    ends = [place.offset for place in document.places[1:]] + [len(document.text)]
    return [
        (place.label, document.text[place.offset : end].rstrip())
        for place, end in zip(document.places, ends, strict=True)
    ]
