"""Tells the language of a text: by its script, and else by its commonest short words.

It names a stemmer. Whatever is in doubt, such as code, a list or a few words, is English.
"""

import re
from collections import Counter

from lmdesk.text.languages import DEFAULT_LANGUAGE

_SAMPLE_CHARACTERS = 700
_LEAST_KINDS = 3
_LEAST_SHARE = 0.1
# A language must have this many times the evidence of English.
_LEAD = 1.5

_FUNCTION_WORDS = {
    "english": "the of and to in is that it for was on with as be this by are not from or have at"
    " an which you we but they has were will if can their been would there do no a i he she so",
    "german": "der die das und ist nicht ein eine einen einem einer den dem des mit von zu zum zur"
    " für auf im sich auch wir sie ich es sind wird werden wurde bei nach aus oder aber wie dass"
    " haben hat uns ihr ihre ihnen bitte bis vom über noch nur schon alle in war als durch",
    "french": "le la les de des du un une et est en que qui dans pour pas sur au aux avec ce cette"
    " il elle nous vous je sont ont par plus ne se sa son ses mais ou été être à votre vos leur",
    "spanish": "el la los las de del un una y es en que por para con no se su sus al lo como más"
    " pero fue son está este esta muy hay ha han sin sobre también entre cuando nos mi a",
    "italian": "il lo la gli le di del della dei delle un una uno e è che per con non si in nel"
    " nella sono da al alla come più ma anche questo questa ha hanno essere sul tra ci a i",
    "portuguese": "o os a as de do da dos das um uma e é em que para com não se no na nos nas por"
    " ao mais mas foi são como seu sua ou também já muito pelo pela está isso você",
    "dutch": "de het een en van is dat die niet op te in met voor zijn er aan ook als maar om bij"
    " naar uit wordt worden dit deze wij we ik je hij ze heeft hebben nog wel geen door uw",
    "swedish": "och att det är som en ett på av för med den till inte har jag vi de om var men"
    " från kan ska så eller sig hade också efter vid när mycket i detta är hur",
    "danish": "og at det er som en et på af for med den til ikke har jeg vi de om var men fra kan"
    " skal så eller sig havde også efter ved når meget i blev være nogle hvad mig ud",
    "norwegian": "og å det er som en et på av for med den til ikke har jeg vi de om var men fra kan"
    " skal så eller seg hadde også etter ved når mye i ble være noen hva meg ut at",
    "finnish": "ja on ei että se oli hän mutta kun niin myös tai ovat ole kuin joka jos sen tämä"
    " ne minä sinä mitä vain nyt jo kanssa mukaan sekä olla olen jotka hyvin jälkeen",
    "hungarian": "a az és hogy nem egy is van de meg ez volt csak már még mint vagy el ki azt ha"
    " kell nagyon lesz után között szerint amely vannak minden pedig sem így",
    "turkish": "ve bir bu da de için ile çok daha ama gibi olarak en ne var olan her kadar sonra"
    " değil ben biz şu mi ise ya veya ancak göre tarafından olduğu yok",
    "polish": "i w na z nie się do to że jest o jak ale po co tak za od przez dla są czy już tylko"
    " oraz być był była jego może bardzo który która które przy a",
    "czech": "a se na je v že to s z do o ale jako za po by od pro jsou jsem tak byl byla nebo jak"
    " který která které také jen už při když až podle není",
    "romanian": "și şi în de la cu un o este că nu pe din care pentru se mai sunt au fost dar sau"
    " ca să lui ale acest această după prin foarte a",
    "catalan": "el la els les de del i és en que per amb no es un una al als com més però va són"
    " aquest aquesta també molt hi ha seva seu dels a",
    "indonesian": "yang dan di ini itu dengan untuk tidak dari dalam akan pada juga saya ke karena"
    " ada bisa mereka sudah atau kami oleh adalah telah sebagai",
}
_LANGUAGES_OF: dict[str, list[str]] = {}
for _language, _words in _FUNCTION_WORDS.items():
    for _word in set(_words.split()):
        _LANGUAGES_OF.setdefault(_word, []).append(_language)
# Single letters are also variables, initials and the items of lists.
_TELLING = frozenset(
    word
    for word, owners in _LANGUAGES_OF.items()
    if len(word) > 1 and DEFAULT_LANGUAGE not in owners
)

_SCRIPTS = {
    "russian": re.compile("[\u0400-\u04ff]+"),
    "arabic": re.compile("[\u0620-\u064a\u066e-\u06d3]+"),
    "greek": re.compile("[\u0386-\u03ce\u1f00-\u1ffc]{2,}"),
    "hindi": re.compile("[\u0900-\u0963]+"),
    "tamil": re.compile("[\u0b82-\u0bd7]+"),
    "armenian": re.compile("[\u0531-\u0587]+"),
}
_ANY_SCRIPT = re.compile("[\u0386-\u1ffc]")
# Letters that tell a language from the commonest one of its script.
_NEIGHBOURS = {"russian": ("serbian", "ђћјљњџ"), "arabic": ("persian", "پچژگکی")}
_LEAST_SCRIPT_SHARE = 0.4
_LEAST_TELLING_SHARE = 0.02
_LATIN = re.compile("[a-z]+")
_STOPS = re.compile("[.,;:!?'’«»“”„]")
_ASCII_STOPS = bytes.maketrans(b".,;:!?'", b" " * 7)


def detect_language(text: str) -> str:
    sample = text
    if len(text) > 3 * _SAMPLE_CHARACTERS:
        # A letterhead or a licence may open it, so more is taken from further in.
        starts = range(0, len(text) - _SAMPLE_CHARACTERS, len(text) // 3)
        sample = " ".join(text[start : start + _SAMPLE_CHARACTERS] for start in starts)
    sample = sample.lower()
    if sample.isascii():
        # Bytes are translated many times as fast.
        return _by_function_words(sample.encode().translate(_ASCII_STOPS).decode().split())
    return _by_script(sample) or _by_function_words(_STOPS.sub(" ", sample).split())


def _by_script(sample: str) -> str | None:
    if not _ANY_SCRIPT.search(sample):
        return None
    letters = {name: "".join(script.findall(sample)) for name, script in _SCRIPTS.items()}
    language = max(letters, key=lambda name: len(letters[name]))
    own, latin = len(letters[language]), sum(map(len, _LATIN.findall(sample)))
    if own <= _LEAST_SCRIPT_SHARE * (own + latin):
        return None
    neighbour, telling = _NEIGHBOURS.get(language, (language, ""))
    is_neighbour = sum(map(sample.count, telling)) > _LEAST_TELLING_SHARE * own
    return neighbour if is_neighbour else language


def _by_function_words(words: list[str]) -> str:
    if len(_TELLING.intersection(words)) < _LEAST_KINDS:
        return DEFAULT_LANGUAGE
    known = Counter(filter(_LANGUAGES_OF.__contains__, words))
    evidence: Counter[str] = Counter()
    kinds: Counter[str] = Counter()
    for word, count in known.items():
        for language in _LANGUAGES_OF[word]:
            evidence[language] += count
            kinds[language] += word in _TELLING
    candidates = [language for language in _FUNCTION_WORDS if kinds[language] >= _LEAST_KINDS]
    best = max(candidates, key=evidence.__getitem__, default=DEFAULT_LANGUAGE)
    least = max(_LEAST_SHARE * len(words), _LEAD * evidence[DEFAULT_LANGUAGE])
    return best if evidence[best] >= least else DEFAULT_LANGUAGE
