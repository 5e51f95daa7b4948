"""Text that is lines of whole numbers, read with errors that name the line."""

import re
from dataclasses import dataclass

from app.domain.faults import InvalidInputError, fault, quote

_WHOLE_NUMBER = re.compile(r"[0-9]{1,15}")


def line_error(line: int, detail: str) -> InvalidInputError:
    return InvalidInputError([fault("invalid_benchmark", ("lines", line), f"Line {line}: {detail}")])


@dataclass(frozen=True)
class Line:
    number: int
    text: str

    def error(self, detail: str) -> InvalidInputError:
        return line_error(self.number, detail)

    def width(self) -> int:
        return len(self.text.split())

    def numbers(self, first: int | None = None) -> list[int]:
        words = self.text.split()[:first]
        for word in words:
            if not _WHOLE_NUMBER.fullmatch(word):
                raise self.error(f"expected a whole number from 0 with at most 15 digits, not {quote(word)}.")
        return [int(word) for word in words]

    def exactly(self, count: int, what: str) -> list[int]:
        numbers = self.numbers()
        if len(numbers) != count:
            raise self.error(f"{what} takes {count} number{'s' * (count != 1)}, not {len(numbers)}.")
        return numbers

    def check_within(self, value: int, first: int, last: int, what: str) -> None:
        if not first <= value <= last:
            raise self.error(f"{what} must be from {first:,} to {last:,}, not {value:,}.")


def split_lines(text: str) -> list[Line]:
    """The lines that are neither blank nor `#` comments."""
    lines = enumerate(re.split(r"\r\n?|\n", text.removeprefix("\ufeff").rstrip("\x1a")), 1)
    return [Line(number, line) for number, line in lines if line.strip()[:1] not in ("", "#")]


class Cursor:
    def __init__(self, lines: list[Line]) -> None:
        self._lines = lines
        self._position = 0

    def take(self, what: str) -> Line:
        if self.at_end():
            raise line_error(
                self._lines[-1].number if self._lines else 1, f"the text ends, but {what} is missing."
            )
        self._position += 1
        return self._lines[self._position - 1]

    def at_end(self) -> bool:
        return self._position == len(self._lines)

    def finish(self) -> None:
        if not self.at_end():
            raise self._lines[self._position].error("the problem is complete, but the text goes on.")
