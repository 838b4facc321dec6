"""An index whose engine the tests can reach."""

from lmdesk.desk import Desk


class OpenIndex(Desk):
    pass
