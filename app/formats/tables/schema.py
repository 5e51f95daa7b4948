"""The tables and their columns: one description for reading, export and the template."""

from dataclasses import dataclass
from enum import Enum, auto


class Kind(Enum):
    TEXT = auto()
    LIST = auto()
    NUMBER = auto()
    COUNT = auto()
    LENGTH = auto()  # Of time.
    POINT = auto()  # In time: a date, or a length of time from time 0.
    RAW = auto()


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind = Kind.TEXT
    synonyms: str = ""


@dataclass(frozen=True)
class Table:
    name: str
    synonyms: str
    columns: tuple[Column, ...]
    required: tuple[str, ...]  # `a|b` asks for either.
    purpose: str


USUAL_KINDS = {
    "tester": "tester_id tester_type ate",
    "handler": "handler_id handler_type",
    "accessory": "accessories accessory_id kit kit_id change_kit",
}
ATTRIBUTE_PREFIX = "attribute:"
NOTES_SHEET = "read me"

_JOB = Column("job", synonyms="job_id lot lot_id lot_no lot_number lot_name batch")
_OPERATION = Column("operation", synonyms="operation_id operation_name op step step_id step_name")
_CONFIGURATION = Column("configuration", synonyms="configuration_id config machine_type")
_RESOURCE = Column("resource", synonyms="resource_id pool machine equipment")
_RESOURCES = Column("resources", Kind.LIST, "resource machine machines equipment")
_UNIT = Column("unit", synonyms="unit_id")
_FROM = Column("from", synonyms="from_configuration from_value")
_TO = Column("to", synonyms="to_configuration to_value")
_SETUP = Column("duration", Kind.LENGTH, "time setup setup_time changeover changeover_time")
_START = Column("start", Kind.POINT, "from begin start_time start_date")
_END = Column("end", Kind.POINT, "to until finish end_time end_date")
_UNIT_STATE = (_CONFIGURATION, Column("available_from", Kind.POINT, "available"))
JOB_FIELDS = (
    Column("release", Kind.POINT, "release_date release_time ready arrival"),
    Column("due", Kind.POINT, "due_date due_time deadline"),
    Column("weight", Kind.NUMBER),
    Column("quantity", Kind.COUNT, "qty lot_size lot_quantity lot_qty"),
    Column("previous_end", Kind.POINT),
)


def _with_id(column: Column) -> Column:
    return Column(column.name, column.kind, f"{column.synonyms} id")


OPERATIONS = Table(
    "operations",
    "operation ops steps routes routing",
    (
        _JOB,
        _OPERATION,
        Column("sequence", Kind.NUMBER, "seq step_no step_number"),
        _CONFIGURATION,
        _RESOURCES,
        Column("duration", Kind.LENGTH, "time processing_time process_time run_time"),
        Column("units_per_hour", Kind.NUMBER, "uph units_hour units_hr"),
        Column("min_wait", Kind.LENGTH, "minimum_wait"),
        Column("max_wait", Kind.LENGTH, "maximum_wait queue_time q_time"),
        *JOB_FIELDS,
    ),
    ("job", "operation|sequence", "duration|units_per_hour"),
    "A row for each way of running an operation. This table alone is enough.",
)
JOBS = Table(
    "jobs",
    "job lots lot",
    (_with_id(_JOB), *JOB_FIELDS),
    ("job",),
    "A row for each lot. These columns may stand in operations instead.",
)
RESOURCES = Table(
    "resources",
    "resource pools equipment machines",
    (
        _with_id(_RESOURCE),
        Column("kind", synonyms="type"),
        Column("quantity", Kind.COUNT, "qty count"),
        _UNIT,
        *_UNIT_STATE,
    ),
    ("resource",),
    "A row for each pool of interchangeable testers, handlers, kits or the like.",
)
UNITS = Table(
    "units",
    "unit",
    (_RESOURCE, _with_id(_UNIT), *_UNIT_STATE),
    ("resource",),
    "Named units in place of a quantity, with what each is set up as now.",
)
CONFIGURATIONS = Table(
    "configurations",
    "configuration configs",
    (_with_id(_CONFIGURATION), _RESOURCES),
    (),
    f"Names for sets of resources. A column like '{ATTRIBUTE_PREFIX} temperature' serves the setup rules.",
)
SETUPS = Table(
    "setups",
    "setup setup_times setup_matrix changeovers changeover",
    (_FROM, _TO, _SETUP),
    ("from", "to", "duration"),
    "The time to change from one configuration to another, as a list or as a matrix from row to column.",
)
SETUP_RULES = Table(
    "setup_rules",
    "rules",
    (Column("attribute"), _FROM, _TO, _SETUP, Column("kinds", Kind.LIST, "kind")),
    ("attribute", "duration"),
    "The time that a change of an attribute takes, for pairs that setups does not list.",
)
DOWNTIME = Table(
    "downtime",
    "downtimes maintenance",
    (_RESOURCE, _UNIT, _START, _END, Column("reason", synonyms="cause")),
    ("resource", "start", "end"),
    "When a unit, or with no unit the whole pool, cannot be used.",
)
FIXED = Table(
    "fixed",
    "fixed_work",
    (
        _JOB,
        _OPERATION,
        _CONFIGURATION,
        Column("units", Kind.LIST, "unit"),
        Column("setup_start", Kind.POINT),
        _START,
        _END,
    ),
    ("job", "operation", "configuration", "units", "start"),
    "Operations that are done, running or frozen.",
)
METADATA = Table(
    "metadata",
    "",
    (_JOB, _OPERATION, Column("json", Kind.RAW)),
    ("job", "json"),
    "A JSON object for a job or an operation. A long one goes on in the next row.",
)
SETTINGS = Table(
    "settings",
    "setting",
    (Column("setting", synonyms="key"), Column("value", Kind.RAW)),
    ("setting",),
    "The problem's name, time unit, time 0 and default setups.",
)
SETUP_SETTINGS = {
    "default_setup": "default",
    "initial_setup": "initial",
    "reassembly_setup": "reassembly",
    "combine_setups": "combine",
}
SETTING_NAMES = (
    Column("name"),
    Column("time_unit"),
    Column("start", Kind.POINT),
    Column("timezone"),
    Column("now", Kind.POINT),
    Column("default_setup", Kind.LENGTH, "setup_default"),
    Column("initial_setup", Kind.LENGTH),
    Column("reassembly_setup", Kind.LENGTH, "reassembly"),
    Column("combine_setups"),
)
PROBLEM_TABLES = (
    OPERATIONS,
    JOBS,
    RESOURCES,
    UNITS,
    CONFIGURATIONS,
    SETUPS,
    SETUP_RULES,
    DOWNTIME,
    FIXED,
    METADATA,
    SETTINGS,
)
SCHEDULE = Table(
    "schedule",
    "plan",
    (
        *FIXED.columns,
        *(Column(name, Kind.RAW) for name in ("setup_start_at", "start_at", "end_at", "fixed")),  # Not read.
    ),
    (*FIXED.required, "end"),
    "A row for each operation.",
)
