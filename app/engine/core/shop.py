"""The problem as arrays. Only free operations are here: fixed work is folded into where things start."""

from typing import Any, NamedTuple

import numpy as np

from app.engine.core.jit import Floats, Ints, Records, record_type

MOST_SLOTS = 8  # Resources in a configuration.
NEVER = 2**60  # Later than any time, yet safe to add to. Its negative is earlier than any.

# Casts inside kernels, whose results are plain integers to the type checker.
Index: Any = np.uint32  # Unsigned, which spares numba's test for a negative index.
Whole: Any = np.int64  # Signed: numba would make a float of a variable that is now one and now the other.

OPERATION = record_type(
    release=np.int64,  # Earliest start, apart from the job's previous free operation.
    min_wait=np.int64,
    max_wait=np.int64,  # NEVER if there is none.
    fixed_previous_end=np.int64,  # What a job's first free operation waits from; else -NEVER.
    due=np.int64,  # NEVER but on the last operation of a job that has a due time.
    weight=np.float64,  # The job's on its last operation; else 0.
    job=Index,
    first_option=Index,
    option_count=Index,
    shortest_option=Index,  # Counted from the first.
    chain_first=Index,  # Of the operations that `max_wait`s tie it to; itself if there are none.
    chain_last=Index,
)
JOB = record_type(first=Index, count=Index, due=np.int64)
OPTION = record_type(duration=np.int64, configuration=Index, width=Index, operation=Index)
# One of a configuration's resources. Scarce pools come first.
SLOT = record_type(pool=Index, setup_row=Index, setup_column=Index)
POOL = record_type(first_unit=Index, unit_count=Index, kind=Index)
UNIT = record_type(
    free_at=np.int64,
    origin=np.int64,  # Equal for units that start out assembled; see `timing.setup_time`.
    configuration=Index,
    setup_column=Index,
    pool=Index,
    first_downtime=Index,
    end_downtime=Index,
)
DOWNTIME = record_type(start=np.int64, end=np.int64)


class Goal(NamedTuple):
    """The objective's weights, and what fixed work contributes whatever the search does."""

    makespan: float
    tardiness: float
    tardy_jobs: float
    flow_time: float
    setup_time: float
    fixed_objective: float
    fixed_makespan: int
    fixed_excess: int


class Shop(NamedTuple):
    operations: Records  # By job, in each job's order.
    jobs: Records  # Those with free work.
    options: Records  # By operation; only those that can run.
    slots: Records  # At (configuration << slot_bits) + k.
    pools: Records
    units: Records  # By pool.
    downtime: Records  # By unit, sorted and disjoint.
    setups: Ints  # At a slot's setup_row + the setup_column of what its unit served before.
    slot_bits: int
    reassembly: int
    has_max_waits: bool
    goal: Goal


def shortest_durations(shop: Shop) -> Ints:
    """By operation."""
    durations: Ints = shop.options.duration[shop.operations.first_option + shop.operations.shortest_option]
    return durations


def option_pools(shop: Shop) -> Ints:
    """A row for each option: its pools, and then -1 up to the widest option's width."""
    pools = shop.slots.pool.reshape(-1, 1 << shop.slot_bits)[shop.options.configuration].astype(np.int64)
    return np.where(np.arange(pools.shape[1]) < shop.options.width[:, np.newaxis], pools, -1)


def usable_time(shop: Shop, since: int, until: int) -> Floats:
    """By pool: how long its units are available and not down, between those times."""
    units, spans = shop.units, shop.downtime
    opens = np.maximum(units.free_at, since)
    usable = np.maximum(0, until - opens)
    if len(spans):
        owners = np.repeat(np.arange(len(units)), units.end_downtime - units.first_downtime)
        lost = np.minimum(spans.end, until) - np.maximum(spans.start, opens[owners])
        np.subtract.at(usable, owners, np.maximum(0, lost))
    return np.bincount(units.pool, usable, len(shop.pools)).astype(np.float64)
