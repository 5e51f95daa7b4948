"""Bytes to text. A code page is only assumed when no other gives a sensible reading."""

import codecs
import re
from contextlib import suppress

from app.domain.faults import Fault, InvalidInputError
from app.formats.choices import CODE_PAGES
from app.formats.refusal import quoted, refusal

_MARKS = (  # UTF-32's marks come first, since one of them starts with UTF-16's.
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# People name the standard and mean Windows' superset of it.
_SUPERSETS = {"big5": "cp950", "gb2312": "gbk", "shift_jis": "cp932", "euc_kr": "cp949"}
# Python's text codecs that are no file's encoding. Some take quadratic time.
_NOT_FOR_FILES = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "undefined"}
# The punctuation and everyday characters of each double-byte code page, as ranges of their codes.
_EVERYDAY = {
    "cp950": ("big5", [(0xA140, 0xC67E)]),
    "gbk": ("gb2312", [(0xA1A1, 0xA3FE), (0xB0A1, 0xD7F9)]),
    "cp932": ("shift_jis", [(0x8140, 0x8396), (0x889F, 0x9872)]),
    "cp949": ("euc_kr", [(0xA1A1, 0xA3FE), (0xB0A1, 0xC8FE)]),
}
_SIGNS = "°µ±§€£–—‘’“”„…×\xa0"  # noqa: RUF001
_LATIN_WORD = re.compile(rf"[{_SIGNS}]|(?<=[A-Za-z])[À-ž]{{1,2}}(?![À-ž])|(?<![À-ž])[À-ž]{{1,2}}(?=[A-Za-z])")
_CYRILLIC_WORD = re.compile(rf"[{_SIGNS}№]|\b(?:[Ѐ-Я]?[а-џ]+|[Ѐ-Я]+)\b")  # noqa: RUF001
_SAMPLE_CHARACTERS = 100_000
# The share of its non-ASCII characters that must be everyday ones for a reading to win, and to compete.
_CONVINCING, _PLAUSIBLE = 0.95, 0.7


def decode(content: bytes, encoding: str | None = None) -> tuple[str, list[Fault]]:
    """The text, with a warning if its code page was inferred. A byte-order mark outranks `encoding`."""
    if encoding or _evident_encoding(content):
        return decode_as_told(content, encoding), []
    try:
        return content.decode(), []
    except UnicodeDecodeError as error:
        return _infer_code_page(content, error.start)


def decode_as_told(content: bytes, encoding: str | None = None) -> str:
    """The text in the encoding that it shows, else in `encoding`, else in UTF-8."""
    asked = _codec(encoding) if encoding else "utf-8"
    codec = _evident_encoding(content) or asked
    try:
        return content.decode(codec).lstrip("\ufeff")
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise refusal(
            "wrong_encoding", f"Line {line} is not valid {codec}. Save the text as UTF-8, or set `encoding`."
        ) from None


def _codec(name: str) -> str:
    with suppress(LookupError, ValueError):
        codec = codecs.lookup(name).name
        if codec not in _NOT_FOR_FILES:
            "a".encode(codec)  # Refuses the codecs that are not for text, such as zlib.
            return _SUPERSETS.get(codec, codec)
    raise refusal("unknown_encoding", f"{quoted(name)} is no `encoding`. Try one of {', '.join(CODE_PAGES)}.")


def _evident_encoding(content: bytes) -> str | None:
    for mark, codec in _MARKS:
        if content.startswith(mark):
            return codec
    head = content[:200]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) <= len(head) / 20:  # UTF-16 with no mark.
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _infer_code_page(content: bytes, first_odd_byte: int) -> tuple[str, list[Fault]]:
    readings: dict[str, str] = {}
    for codec in CODE_PAGES:
        with suppress(UnicodeDecodeError):
            lines = content.decode(codec).splitlines()
            sample = "\n".join(line for line in lines if not line.isascii())[:_SAMPLE_CHARACTERS]
            if sample not in readings.values():
                readings[codec] = sample
    shares = {codec: _everyday_share(sample, codec) for codec, sample in readings.items()}
    plausible = [codec for codec, share in shares.items() if share >= _PLAUSIBLE]
    if len(plausible) == 1 and not _is_damaged_utf8(content) and shares[codec := plausible[0]] >= _CONVINCING:
        detail = (
            f"The text is not UTF-8 and was read as {CODE_PAGES[codec]}, giving {_excerpt(readings[codec])}. "
            "If that is wrong, set `encoding`."
        )
        return content.decode(codec), [Fault(code="assumed_encoding", pointer="#", detail=detail)]
    raise _ambiguity(
        content.count(b"\n", 0, first_odd_byte) + 1, {c: readings[c] for c in plausible or readings}
    )


def _is_damaged_utf8(content: bytes) -> bool:
    """Whether more of the non-ASCII text is valid UTF-8 than is not."""
    text = content.decode(errors="replace")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    return 2 * text.count("\ufffd") <= foreign


def _ambiguity(line: int, readings: dict[str, str]) -> InvalidInputError:
    choices = "; ".join(
        f"{codec} ({CODE_PAGES[codec]}) gives {_excerpt(sample)}" for codec, sample in readings.items()
    )
    return refusal(
        "ambiguous_encoding",
        f"Line {line} is not UTF-8, and its bytes do not show which encoding it is in. "
        f"Save the file as UTF-8, or set `encoding`{': ' + choices if choices else ''}.",
    )


def _excerpt(sample: str) -> str:
    word = re.search(r"\w{0,12}[^\x00-\x7f][^,;\t\n]{0,12}", sample)
    return quoted(word[0] if word else sample)


def _everyday_share(sample: str, codec: str) -> float:
    """How much of the non-ASCII text looks like words of the languages that use this code page."""
    foreign = [char for char in sample if not char.isascii()]
    if codec in _EVERYDAY:
        standard, ranges = _EVERYDAY[codec]
        codes = (int.from_bytes(char.encode(standard, "ignore")) for char in foreign)
        everyday = sum(any(low <= code <= high for low, high in ranges) for code in codes)
    else:
        everyday = sum(map(len, (_CYRILLIC_WORD if codec == "cp1251" else _LATIN_WORD).findall(sample)))
    return everyday / max(len(foreign), 1)
