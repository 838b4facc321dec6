"""A message's preview labels its headers."""

from datetime import datetime

import pytest

from tests.gui.test_preview import highlighted, preview_of

DATE = f"Date: {datetime.fromtimestamp(1_393_840_800):%Y-%m-%d %H:%M}"


@pytest.mark.parametrize(
    ("headers", "shown"),
    [
        (
            "To: walrus@x.org\nBcc: b@x.org\nFrom: Pat\nSubject: 🦭 A walrus\n",
            f"Subject: 🦭 A walrus\nFrom: Pat\nTo: walrus@x.org\nBcc: b@x.org\n{DATE}",
        ),
        ("Cc: Kim\n", f"Cc: Kim\n{DATE}"),
        ("Subject: Trip\n", f"Subject: Trip\n{DATE}"),
        ("", DATE),
    ],
)
def test_headers_have_labels_and_highlights_stay_on_their_words(headers, shown, user):
    message = f"{headers}Date: 3 Mar 2014 10:00 GMT\n\nwalrus ahoy"
    view = preview_of(user, {"a.eml": message}).text_view
    assert view.text.toPlainText() == f"{shown}\n\nwalrus ahoy"
    assert highlighted(view) == ["walrus"] * message.count("walrus")
    user.type("date")
    assert user.ids == []
