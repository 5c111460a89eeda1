"""Which encoding a text file is in."""

import codecs
import re

from core.errors import FluebookError

# UTF-32 comes first: its mark begins as UTF-16's does.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac-roman")
_UNIT_SIGNS = re.compile(r"[°º] ?[CFR]\b|\bµ[gmlL]|(?:m|ft|in)[²³]")
_SAMPLE = 1 << 16
_PIECE = 1 << 22


def find_encoding(content: bytes, given: str | None) -> str:
    if given:
        try:
            b"a".decode(given, "replace")
        except (LookupError, ValueError):
            raise FluebookError(f"“{given}” is not an encoding; try utf-8, utf-16 or cp1252") from None
        return given
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    sample = content[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    written = sample.rstrip(b"\0")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", written)) > max(2, len(written) / 25):
        raise FluebookError("is neither text nor a workbook")
    return "utf-8" if _is_utf8(content) else _code_page(content)


def is_guess(encoding: str) -> bool:
    return not encoding.startswith("utf")


def _is_utf8(content: bytes) -> bool:
    """Also with a few damaged bytes among sound characters."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    broken = beyond_ascii = 0
    for start in range(0, len(content), _PIECE):
        text = decoder.decode(content[start : start + _PIECE], final=start + _PIECE >= len(content))
        broken += text.count("\ufffd")
        beyond_ascii += len(text) - len(text.encode("ascii", "ignore"))
    return broken * 2 <= beyond_ascii


def _code_page(content: bytes) -> str:
    """Digits are the same in all of them, so the choice bears only on names and on signs such as ° and µ."""
    sample = content[:_SAMPLE]
    if re.search(rb"[\x80-\xff]{4}", sample):
        from charset_normalizer import from_bytes

        best = from_bytes(sample).best()
        if best and "1;2,3.\t\n".encode(best.encoding, "replace") == b"1;2,3.\t\n":
            return best.encoding
    return max(_WESTERN, key=lambda name: len(_UNIT_SIGNS.findall(sample.decode(name, "replace"))))
