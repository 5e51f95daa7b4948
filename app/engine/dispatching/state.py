"""What a pass of the rule works with."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from app.engine.core.jit import Floats, Ints, Records, record_type
from app.engine.core.seizing import Builder
from app.engine.dispatching.agenda import Agenda
from app.engine.dispatching.lanes import Lanes

SHORTLIST = 8  # Lanes for which a unit looks for the other units.

CANDIDATE = record_type(hope=np.float64, lane=np.int64)
STEP = record_type(least_work=np.float64, work_to_come=np.float64, time_to_come=np.float64)


class Pass(NamedTuple):
    builder: Builder
    waiting: Lanes
    agenda: Agenda  # The jobs' arrivals, then the units' decisions.
    time_scale: float
    haste_sign: float
    worths: Records  # By job.
    is_tied: NDArray[np.bool_]  # By operation: it is placed with the one before it, or if none as it arrives.
    work: Floats  # By option.
    steps: Records  # By operation.
    upcoming: Ints  # By job: its next operation.
    has_arrived: NDArray[np.bool_]  # By job: whether that is in its lanes.
    candidates: Ints  # Units.
    shortlist: Records
    order: Ints
