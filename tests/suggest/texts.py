"""Texts in which two words keep the same company."""

from itertools import product

_COMPANY = ["".join(letters) + "x" for letters in product("bdfgklmnpr", "aeiou", "tv")]


def well_attested(first, second, *, files=5, company=80):
    """Each file has both words beside every word of their company, and other words besides."""
    sentences = [f"{word} {other}" for word in (first, second) for other in _COMPANY[:company]]
    sentences += ["unrelated filler words elsewhere"] * 60
    return {f"pets {at}.txt": ". ".join([*sentences, str(at)]) for at in range(files)}
