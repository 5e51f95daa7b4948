"""The pins cover what the project declares, and install from any mirror."""

import tomllib
from itertools import chain
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_every_declared_dependency_is_pinned_within_its_bounds():
    pins = dict(line.split()[0].split("==") for line in (ROOT / "constraints.txt").read_text().splitlines())
    for declared in map(
        Requirement, chain(PROJECT["dependencies"], *PROJECT["optional-dependencies"].values())
    ):
        version = pins.get(canonicalize_name(declared.name))
        assert version, f"{declared} is not pinned: run `make pin`"
        assert version in declared.specifier


@pytest.mark.parametrize("name", ["constraints.txt", "tests/client/generator.txt", "package-lock.json"])
def test_no_pin_names_a_registry(name):
    text = (ROOT / name).read_text()
    assert not [word for word in ('"resolved"', "index-url", "find-links", " @ ") if word in text]
