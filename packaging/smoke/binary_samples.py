"""Samples of the formats that take a long builder: the tests' own, deflated and in base64."""

import zlib
from base64 import b64decode


def _unpacked(text: str) -> bytes:
    return zlib.decompress(b64decode(text))


MSG = _unpacked(
    "eNq7cF7wwcKNUg8Z0IAdAzPDv/+cDGxIYoxAzATjCED4IPzv////ICEWIP4/CoYU8GQIYPBl0GPwY8hnKGFIZSAV+AD1"
    "JDIUMBQzkAccGRQYkoB25zFkAu3PB/Jy4CbqMVAO5BmkwGlYAM43B/O54HwGARBfDsp3YLCEpPkJF8OOm51nZBjmAJR3"
    "YZgFyh8FIwcEAfMcKOcrMLgC82AJQxFDJUnpR4yBlRFmFimZxQGqOB4IixlKgWVAMdD2dAZDYK43AIoZAKEhsHSA0G44"
    "zdFiYALbzwSte4i1H1Ye4LPfGFhWEGs/Mwn2MyKVP7jsNwTbbEC0/Swk2M+EVN6B7C8Axno+kEwF0iXAcjgV6JZ4hjIw"
    "vxjIB5XOEHdhAgOo/TBAjP2gsEpgGAWDqfxnhrL/jhaJIwoAAO5uCP4="
)
PST = _unpacked(
    "eNpTdHLxEw/JSQv2FWcQZmBkZBgqQAy/tACMIQShRGB8EYZRgAQakGI8v/VC9miIjIJRMApGwSgYBaNgFIyCUTAKRsHw"
    "BIaO/yerOUIAv2OTY5sjm+MrRzPlDkcfoMgy4TzHVUA6CYjrHeMcZzkaOlJmnxEDi0Ds3OJGFii/Bcn+ZKDtdTjsPu3o"
    "7tgCtFuPoUMgiOGUKQdUvwxQfwRU/0nHfsfZjt2OnEBzmoC+CANiL8cZjpuA9GtHR1+Hzqz7U8wuA02fARSvA4r+dSxw"
    "tALyXwN5Xo7HgezXQP3ujhAXqAJpkAsUgCTYjXIdjo+gLhMC0nlgl01z/OZoAXR7k6MMEWHTx3BGYJLB7BM8gyT+FaE0"
    "Cw55Jej4AAcOcRUGBTDNg0N+FAwOwMwPiafGRgGhpfJhtwXQ410Alj+ZUOK7ASquBxWHxfMBAVh6ZhoN3KEQ/yISkPhs"
    "EBGp1TdbBxsGBQBQhGw2"
)
TNEF = _unpacked(
    "eNqrmG+nxMjAyDaBg4GFAQQYQZBlAhuUCxZiBnIzgAxmIJZnkAKqYGAQAGJPhgAGXwY9Bj+GfIYShlQGBwZLBoYJF8OO"
    "m51nZGLkFACp0wNiLSCWBWKfKLfSksMiBo0MLAqOCin56QwMHEkKaSwMGbUKGUqlTAbFerV8BxgYdggCAA7rFkA="
)
SEVEN_ZIP = _unpacked(
    "eNozr9qzXl2GgcXrzK/1JQwQIAKlj05dl/aAQZlBOpZBoYPjufJS2YBvK14wpISuv+38feaMvDPKb0DKGBl8GFnYGBg5"
    "lRnYuRkZGBUVGXl4VBg4uBjFe9WzGRhYGSWZgcoEBRkSGfQZkhj0GEoYKhhAlolwMTIwTLgYdtzsPKMoGyODQkNDI1BY"
    "nE2ZkTMQbpgEjy8DAwBPwCHF"
)
