"""A data file's messages, numbered in the order in which they were stored."""

from collections.abc import Iterator
from functools import partial

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.mail import outlook
from lmdesk.readers.mail.mailbox import StoredMessage, read_mailbox
from lmdesk.readers.mail.message import read_message
from lmdesk.readers.mail.outlook import OutlookAttachment, OutlookItem
from lmdesk.readers.mail.pst.heap import TYPE_MASK, Heap
from lmdesk.readers.mail.pst.nodes import Node, NodeDatabase
from lmdesk.readers.source import Source

_MESSAGE_TYPE, _ATTACHMENT_TYPE = 0x4, 0x5
_RECIPIENT_TABLE = 0x692
_SIZE = 0x0E08
# Items that Outlook keeps for itself.
_HOUSEKEEPING = ("ipm.microsoft.", "ipm.configuration.")


def read(source: Source) -> Reading:
    return read_mailbox(source, messages(source))


def messages(source: Source) -> Iterator[StoredMessage]:
    """The tables of the folders are not needed, so a broken one hides no message."""
    database = NodeDatabase(source.file, source.size)
    effort = source.budget.effort
    total = 0
    for _ in _message_nodes(database):
        total += 1
        effort.report(None if source.depth else total / source.size)
    for number, node in enumerate(_message_nodes(database), 1):
        effort.report(None if source.depth else number / total)
        yield StoredMessage(
            number, partial(_read, database, node), partial(_export, database, node)
        )
    if database.is_damaged:
        raise UnreadableFileError.cut_short()


def _message_nodes(database: NodeDatabase) -> Iterator[Node]:
    return (node for node in database.nodes() if node.id & TYPE_MASK == _MESSAGE_TYPE)


def _read(database: NodeDatabase, node: Node, source: Source) -> Reading:
    item = _item(Heap(database, node, source.budget))
    if not item.properties.text(outlook.CLASS, "ascii").lower().startswith(_HOUSEKEEPING):
        size = item.properties.number(_SIZE) & 0xFFFFFFFF
        yield from read_message(outlook.as_message(item, source), source, size or None)


def _export(database: NodeDatabase, node: Node, source: Source) -> bytes:
    from lmdesk.readers.mail.export import as_eml

    item = _item(Heap(database, node, source.budget))
    return as_eml(outlook.as_message(item, source), outlook.html_body(item.properties))


def _item(heap: Heap) -> OutlookItem:
    has_recipients = _RECIPIENT_TABLE in heap.subnodes
    attached = (id_ for id_ in heap.subnodes if id_ & TYPE_MASK == _ATTACHMENT_TYPE)
    return OutlookItem(
        heap.properties(),
        list(heap.below(_RECIPIENT_TABLE).rows()) if has_recipients else [],
        [_attachment(heap.below(id_)) for id_ in attached],
    )


def _attachment(heap: Heap) -> OutlookAttachment:
    properties = heap.properties()
    if properties.number(outlook.ATTACH_METHOD) != outlook.EMBEDDED:
        return OutlookAttachment(properties)
    node_id = int.from_bytes(properties.data(outlook.ATTACHED_DATA)[:4], "little")
    return OutlookAttachment(properties, lambda: _item(heap.below(node_id)))
