import random

import pytest

from lmdesk.store.paths import PathParts, extension_of
from lmdesk.store.strings import StringTable


@pytest.mark.parametrize("member_share", [0, 0.3])
def test_extensions_in_bulk_are_those_of_each_name(member_share):
    rng = random.Random(1)

    def path():
        return "".join(rng.choices("aAÉ\udc80../", k=rng.randint(1, 6)))

    for count in [0, 1, 1, 1, 2, *range(3, 200, 7)]:
        paths = [path() for _ in range(count)]
        members = [path() if rng.random() < member_share else "" for _ in paths]
        names, codes = PathParts(StringTable.of(paths), StringTable.of(members)).extensions
        own_names = [(one or path).split("/")[-1] for path, one in zip(paths, members, strict=True)]
        assert [names[code] for code in codes] == list(map(extension_of, own_names))
        assert len(set(names)) == len(names)
