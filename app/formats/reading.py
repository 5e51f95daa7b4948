"""A problem from files in any format, told apart by their content."""

from collections.abc import Sequence

from app.domain.faults import Fault
from app.domain.limits import DEFAULT_LIMITS, Limits
from app.domain.problem import Problem
from app.domain.reading.plan import verify_plan
from app.domain.validation import parse_problem
from app.domain.verifier import Verdict
from app.formats.benchmark_text import read_benchmark
from app.formats.choices import DateOrder, DecimalMark, InputFormat
from app.formats.json_text import parse_json
from app.formats.opening.sources import InputFile, open_file, sheets_of
from app.formats.refusal import check_size, quoted, refusal
from app.formats.tables.rows.values import Reading
from app.formats.tables.tables_in.plan import verify_tables
from app.formats.tables.tables_in.problem import read_tables

__all__ = ["InputFile", "read_problem", "verify_file"]


def read_problem(
    files: Sequence[InputFile],
    *,
    input_format: InputFormat | None = None,
    encoding: str | None = None,
    date_order: DateOrder | None = None,
    decimal_mark: DecimalMark | None = None,
    start: str | None = None,
    timezone: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[Problem, list[Fault]]:
    """The problem and its warnings, from one JSON or benchmark file, or from any workbooks and CSV files.

    The options settle what a file leaves open. `start` and `timezone` apply to tables that have none.
    """
    if not files:
        raise refusal("no_file", "No file was given.")
    check_size(sum(len(file.content) for file in files), "The input has", limits)
    sources = [open_file(file, input_format, encoding) for file in files]
    warnings = [warning for source in sources for warning in source.warnings]
    whole = next((source for source in sources if not source.is_table), None)
    if whole is None:
        reading = Reading(date_order, decimal_mark)
        problem, more = read_tables(sheets_of(sources, limits), reading, start, timezone, limits)
    elif len(sources) > 1:
        detail = f"File {quoted(whole.file.name)} is no table. Only workbooks and CSV files go together."
        raise refusal("too_many_files", detail)
    elif whole.format == "json":
        problem, more = parse_problem(_problem_document(whole.text, limits), limits)
    else:
        dialect = None if input_format in ("json", "csv", "xlsx") else input_format
        problem, more = parse_problem(read_benchmark(whole.text, dialect), limits)
    return problem, warnings + more


def _problem_document(text: str, limits: Limits) -> object:
    document = parse_json(text, limits)
    if isinstance(document, dict) and "problem" in document and "jobs" not in document:
        detail = "This is a request for POST /v1/solves. Here only what it has under `problem` is wanted."
        raise refusal("not_a_problem", detail)
    return document


def verify_file(
    problem: Problem,
    file: InputFile,
    *,
    encoding: str | None = None,
    date_order: DateOrder | None = None,
    decimal_mark: DecimalMark | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Verdict:
    """Judges a schedule in JSON, CSV or a workbook. Raises `InvalidInputError` if it cannot be read."""
    check_size(len(file.content), "The schedule has", limits)
    source = open_file(file, None, encoding)
    if source.is_table:
        reading = Reading(date_order, decimal_mark, problem.time_unit, doubts_serials=False)
        verdict = verify_tables(problem, sheets_of([source], limits), reading, limits)
    else:
        verdict = verify_plan(problem, parse_json(source.text, limits), limits)
    verdict.warnings[:0] = source.warnings
    return verdict
