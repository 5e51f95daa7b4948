"""Problems and schedules as CSV and Excel workbooks."""

from app.domain.problem import Problem
from app.domain.schedule import Schedule
from app.formats.tables.files_out.csv_file import to_csv
from app.formats.tables.files_out.workbook import to_workbook
from app.formats.tables.schema import OPERATIONS
from app.formats.tables.tables_out.problem import problem_grids
from app.formats.tables.tables_out.schedule import flat_schedule, schedule_grids
from app.formats.tables.tables_out.template import template_grids


def schedule_csv(problem: Problem, schedule: Schedule) -> bytes:
    return to_csv(flat_schedule(problem, schedule))


def schedule_workbook(problem: Problem, schedule: Schedule) -> bytes:
    """A dispatch list for each unit, the lots with their lateness, the KPIs and the schedule's rows."""
    return to_workbook(schedule_grids(problem, schedule))


def problem_workbook(problem: Problem) -> bytes:
    """It reads back as the same problem. Raises `InvalidInputError` if a table outgrows a sheet."""
    return to_workbook([grid for grid in problem_grids(problem) if grid.rows or grid.name == OPERATIONS.name])


def problem_csv_files(problem: Problem) -> dict[str, bytes]:
    """Every table by name, the operations first. Together they read back as the same problem."""
    return {grid.name: to_csv(grid) for grid in problem_grids(problem)}


def template_workbook() -> bytes:
    return to_workbook(template_grids())
