"""What kind of file this is, going by its content."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Literal, NamedTuple

from app.domain.faults import Fault, InvalidInputError
from app.domain.limits import Limits
from app.formats.choices import InputFormat
from app.formats.opening.decoding import decode
from app.formats.refusal import quoted, refusal
from app.formats.tables.cells.sheet import Budget, Sheet
from app.formats.tables.files_in.csv_file import read_csv

Format = Literal["json", "csv", "xlsx", "benchmark"]

_ZIP = b"PK\x03\x04"
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or has a password. Save it as .xlsx with none",
    b"%PDF-": "a PDF. Give the workbook that it was made from",
    b"\x1f\x8b": "compressed. Unpack it first",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}
_JSON_START = re.compile(r'\s*(\{|\[\s*[\[\]{"])')
_LINE = re.compile(r"[^\r\n]+")
_NUMBERS = re.compile(r"\s*\d[\d.]*(\s+\d[\d.,]*)+\s*")


class InputFile(NamedTuple):
    name: str
    content: bytes


class Source(NamedTuple):
    file: InputFile
    format: Format
    text: str = ""
    warnings: Sequence[Fault] = ()

    @property
    def is_table(self) -> bool:
        return self.format in ("csv", "xlsx")


def open_file(file: InputFile, asked: InputFormat | None, encoding: str | None) -> Source:
    for signature, what in _UNREADABLE.items():
        if file.content.startswith(signature):
            raise refusal("unsupported_format", f"File {quoted(file.name)} is {what}.")
    if asked == "xlsx" or (asked is None and file.content.startswith(_ZIP)):
        return Source(file, "xlsx")
    try:
        text, warnings = decode(file.content, encoding)
    except InvalidInputError as error:
        raise InvalidInputError(_about(file, error.faults)) from None
    if not text.strip():
        raise refusal("empty_file", f"File {quoted(file.name)} is empty.")
    told: Format = asked if asked in ("json", "csv") else "benchmark"
    return Source(file, told if asked else _text_format(file.name, text), text, _about(file, warnings))


def sheets_of(sources: Sequence[Source], limits: Limits) -> list[Sheet]:
    budget, sheets = Budget(limits), []
    for (name, content), file_format, text, _ in sources:
        if file_format == "csv":
            sheets.append(read_csv(name, text, budget))
        else:
            from app.formats.tables.files_in.workbook import read_workbook  # openpyxl is slow to import.

            sheets += read_workbook(name, content, budget)
    return sheets


def _text_format(name: str, text: str) -> Format:
    if _JSON_START.match(text):
        return "json"
    # Benchmark files may open with comments, but most of their lines are nothing but numbers.
    lines = (found[0] for found in _LINE.finditer(text))
    top = list(islice((line for line in lines if line.strip() and not line.lstrip().startswith("#")), 12))
    if top and 2 * sum(bool(_NUMBERS.fullmatch(line[:1000])) for line in top) > len(top):
        has_header = any("\t" in line and any(map(str.isalpha, line)) for line in top)
        return "csv" if has_header else "benchmark"
    return "json" if name.lower().endswith(".json") and "{" in text else "csv"


def _about(file: InputFile, faults: Sequence[Fault]) -> list[Fault]:
    return [
        fault.model_copy(update={"detail": f"File {quoted(file.name)}: {fault.detail}"}) for fault in faults
    ]
