from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

from app.domain.fields.clock import Clock
from app.web.axis import Axis


def ticks(start, zone, minutes, width=400):
    clock = Clock(datetime.fromisoformat(start), ZoneInfo(zone), unit_seconds=60)
    return [(tick.time, tick.label) for tick in Axis(0, minutes, width, clock).ticks()]


def test_with_no_clock_ticks_are_round_numbers():
    assert [tick.label for tick in Axis(-700, 2100, 300, None).ticks()] == ["0", "1,000", "2,000"]


def test_ticks_are_round_on_the_local_clock():
    assert ticks("2026-12-21T06:07+05:45", "Asia/Kathmandu", 180) == [
        (53, "07:00"),
        (113, "08:00"),
        (173, "09:00"),
    ]


def test_a_skipped_hour_has_no_tick_and_a_repeated_one_has_two():
    spring = ticks("2026-03-29T01:00+01:00", "Europe/Berlin", 180)
    autumn = ticks("2026-10-25T01:00+02:00", "Europe/Berlin", 180)
    assert [label for _, label in spring] == ["01:00", "03:00", "04:00", "05:00"]
    assert [label for _, label in autumn] == ["01:00", "02:00", "02:00", "03:00"]


def test_days_start_at_midnight_across_a_change_of_the_clocks():
    days = ticks("2026-03-28T00:00+01:00", "Europe/Berlin", 3 * 1440 - 120, width=320)
    assert days == [(0, "Sat 28 Mar"), (1440, "Sun 29 Mar"), (2820, "Mon 30 Mar")]


@pytest.mark.parametrize("minutes", [1, 10**4, 10**6, 10**9, 2**47])
def test_any_span_has_a_few_ticks(minutes):
    assert 2 <= len(ticks("2026-12-21T06:00+08:00", "Asia/Taipei", minutes, width=1000)) <= 15
