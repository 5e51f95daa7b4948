"""The arguments that name input files and say how to read them."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from app.cli.terminal import fail, refusing, warn
from app.formats.choices import CODE_PAGES, DateOrder, DecimalMark, InputFormat

if TYPE_CHECKING:
    from app.domain.limits import Limits
    from app.domain.problem import Problem
    from app.formats.reading import InputFile

STANDARD_STREAM = Path("-")


def _reading_option(flag: str, description: str) -> Any:
    return typer.Option(flag, help=description, rich_help_panel="Reading files", show_default=False)


ProblemFiles = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE",
        help="The problem: JSON, a workbook, CSV files or benchmark text. - is standard input.",
        show_default=False,
    ),
]
FormatOption = Annotated[InputFormat | None, _reading_option("--format", "Default: told by the content.")]
EncodingOption = Annotated[
    str | None, _reading_option("--encoding", f"Of text that is not Unicode: {', '.join(CODE_PAGES)}, ...")
]
DateOrderOption = Annotated[DateOrder | None, _reading_option("--date-order", "How to read 03/04/2026.")]
DecimalMarkOption = Annotated[DecimalMark | None, _reading_option("--decimal-mark", "How to read 1.200.")]
StartOption = Annotated[
    str | None, _reading_option("--start", "Time 0 of tables that have none, such as 2026-12-21T06:00.")
]
TimezoneOption = Annotated[
    str | None, _reading_option("--timezone", "The zone of tables that have none, such as Asia/Taipei.")
]


def read_limits() -> "Limits":
    """The service's limits, from the same variables. Its other settings are of no concern here."""
    from pydantic import ValidationError

    from app.domain.limits import Limits

    given = {name: text for name in Limits.model_fields if (text := os.environ.get(f"CEDA_{name.upper()}"))}
    try:
        return Limits.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        fail(f"CEDA_{str(first['loc'][0]).upper()}: {first['msg']}.")


def read_file(path: Path, limits: "Limits") -> "InputFile":
    from app.formats.reading import InputFile
    from app.formats.refusal import printable

    is_piped = path == STANDARD_STREAM
    try:
        with open(0 if is_piped else path, "rb", closefd=not is_piped) as stream:
            content = bytearray()
            while len(content) <= limits.max_body_bytes and (chunk := stream.read(2**20)):
                content += chunk
    except OSError as error:
        fail(f"Cannot read {path}: {error.strerror}.")
    if len(content) > limits.max_body_bytes:
        fail(limits.exceeded("max_body_bytes", f"{path} has more bytes").detail)
    return InputFile("standard input" if is_piped else printable(path.name), bytes(content))


def load_problem(
    paths: Sequence[Path],
    input_format: InputFormat | None,
    encoding: str | None,
    date_order: DateOrder | None,
    decimal_mark: DecimalMark | None,
    start: str | None,
    timezone: str | None,
) -> "Problem":
    """Shows its warnings, or exits with its faults."""
    from app.formats.reading import read_problem

    limits = read_limits()
    files = [read_file(path, limits) for path in paths]
    with refusing(f"Cannot read the problem in {', '.join(file.name for file in files)}."):
        problem, warnings = read_problem(
            files,
            input_format=input_format,
            encoding=encoding,
            date_order=date_order,
            decimal_mark=decimal_mark,
            start=start,
            timezone=timezone,
            limits=limits,
        )
    warn(warnings)
    return problem
