"""Decrypts what Office encrypts with its built-in password, and so opens without asking for one.

It does that to a workbook whose structure is locked, and to a presentation that may be read but
not changed ([MS-OFFCRYPTO], 2.3.5, 2.3.6 and 2.4). No other password is ever tried.
"""

import struct
from hashlib import md5, sha1

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.office.binary import exactly, u16, u32

EXCEL_PASSWORD, POWERPOINT_PASSWORD = "VelvetSweatshop", "/01Hannes Ruescher/01"


class Rc4Key:
    """The key in a file's encryption header. It raises ``password`` if the file needs another."""

    def __init__(self, header: bytes, password: str) -> None:
        secret = password.encode("utf-16-le")
        if u16(header, 2) == 1:
            salt, check = exactly(header, 4, 16), exactly(header, 20, 32)
            self._digest, self._size = md5, 16
            self._base = md5((md5(secret).digest()[:5] + salt) * 16).digest()[:5]
        else:
            at = 12 + u32(header, 8)
            salt = exactly(header, at + 4, 16)
            check = exactly(header, at + 20, 16) + exactly(header, at + 40, 20)
            self._digest, self._size = sha1, u32(header, 28) // 8 or 5
            self._base = sha1(salt + secret).digest()
        plain = self.decrypt(check, 0)
        if self._digest(plain[:16]).digest() != plain[16:]:
            raise UnreadableFileError.password()

    def decrypt(self, data: bytes, block: int) -> bytes:
        key = self._digest(self._base + struct.pack("<I", block)).digest()[: self._size]
        return rc4(key.ljust(16, b"\0") if self._size == 5 else key, data)


def rc4(key: bytes, data: bytes) -> bytes:
    state, j = list(range(256)), 0
    for i in range(256):
        j = (j + state[i] + key[i % len(key)]) & 255
        state[i], state[j] = state[j], state[i]
    plain, i, j = bytearray(data), 0, 0
    for at in range(len(plain)):
        i = (i + 1) & 255
        j = (j + state[i]) & 255
        state[i], state[j] = state[j], state[i]
        plain[at] ^= state[(state[i] + state[j]) & 255]
    return bytes(plain)
