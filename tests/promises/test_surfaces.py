"""Today's spec, flags, settings and Python names against the release's, which are never edited."""

import json
from pathlib import Path

import pytest

from app.domain.options import Objective
from app.domain.problem import Setups
from tests.promises import surfaces
from tests.promises.breaks import spec_breaks, surface_breaks

# A limit that has risen refuses nothing that it took.
RISEN_LIMIT = "max_configurations: default was 5000, and is 10000"


def released(name):
    return json.loads((Path(__file__).parent / "released" / f"{name}.json").read_text("utf-8"))


def corrected(spec):
    """The released spec, less what kept generated clients from working. The service does as it did."""
    schemas = spec["components"]["schemas"]
    for name, schema in schemas.items():
        if name.endswith("-Input") and name.removesuffix("-Input") in schemas:
            schema["title"] += "Input"
    del schemas["ReplanRequest-Input"]["properties"]["priority"]["default"]  # It was always the parent's.
    # These two are now stated in words.
    objective = schemas["Options-Input"]["properties"]["objective"].pop("default")
    setups = schemas["Problem-Input"]["properties"]["setups"].pop("default")
    assert (Objective(**objective), Setups(**setups)) == (Objective(makespan=1, tardiness=1), Setups())
    return spec


def test_the_spec_keeps_all_that_was_released():
    assert spec_breaks(corrected(released("openapi")), surfaces.openapi()) == []


@pytest.mark.parametrize("describe", [surfaces.command_line, surfaces.settings, surfaces.python])
def test_all_that_was_released_is_kept(describe):
    breaks = surface_breaks(released(describe.__name__), describe())
    assert [each for each in breaks if not each.lower().endswith(RISEN_LIMIT)] == []
