from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.options import Objective
from app.domain.reports.building import build_schedule
from app.domain.schedule import Placement
from app.domain.validation import parse_problem
from app.web.markup import tag
from app.web.svg import gantt_svg

SVG = "{http://www.w3.org/2000/svg}"
DRAWING = {"svg", "title", "style", "pattern", "g", "rect", "path", "text", "tspan"}


def picture(name="A", **fields):
    """One unit: fixed work from -20, a setup from 0, late work from 10 to 100, and downtime in between."""
    fixed = {"configuration": "cold", "units": [name], "start": -20, "end": -10}
    document = {
        "name": name,
        "resources": [{"id": name, "kind": name, "units": [{"id": name}]}],
        "configurations": [{"id": "cold", "resources": [name]}, {"id": name, "resources": [name]}],
        "setups": {"default": 10},
        "downtime": [{"resource": name, "start": -10, "end": 0, "reason": name}],
        "jobs": [
            {"id": "done", "operations": [step("FT", "cold", 10) | {"fixed": fixed}]},
            {"id": name, "due": 50, "operations": [step(name, name, 90)]},
        ],
    }
    rows = [
        Placement(job="done", operation="FT", setup_start=-20, **fixed),
        Placement(
            job=name, operation=name, configuration=name, units=[name], setup_start=0, start=10, end=100
        ),
    ]
    return draw(document | fields, rows)


def step(name, configuration, duration):
    return {"id": name, "options": [{"configuration": configuration, "duration": duration}]}


def draw(document, rows):
    problem, _ = parse_problem(document)
    schedule = build_schedule(problem, rows, Objective(makespan=1), lower_bound=0)
    return ElementTree.fromstring(gantt_svg(problem, schedule).encode())


def bars(root):
    return {bar[0].text: bar for bar in root.iter(f"{SVG}g") if bar[0].tag == f"{SVG}title"}


def texts(root):
    return ["".join(text.itertext()) for text in root.iter(f"{SVG}text")]


def test_bars_lie_to_scale_and_differ_in_more_than_colour():
    drawn = {
        title: (round(float(bar[1].get("x"))), [shape.get("class") for shape in bar if shape.get("class")])
        for title, bar in bars(picture()).items()
    }
    assert drawn == {
        "done · FT · cold\n-20 to -10": (0, ["fixed", "ink"]),
        "Downtime: A\n-10 to 0": (83, ["downtime"]),
        "Setup for A · A · A\n0 to 10": (167, ["setup"]),
        "A · A · A\n10 to 100": (250, ["late", "flag"]),
    }


def test_it_names_the_bottleneck_and_counts_late_lots():
    written = texts(picture())
    assert "Makespan 100 minutes · 1 of 2 lots late · times in minutes" in written
    assert "AA · 100% used · bottleneck" in written


def test_times_are_on_the_floors_clock():
    root = picture(start="2026-12-21T22:00:00Z", timezone="Asia/Taipei")
    assert "A · A · A\nTue 22 Dec 06:10 to Tue 22 Dec 07:40" in bars(root)


def test_a_unit_is_down_until_it_is_available():
    resources = [{"id": "T", "units": [{"id": "T-1", "available_from": 30}]}]
    root = draw({"resources": resources, "configurations": [], "jobs": []}, [])
    assert list(bars(root)) == ["Downtime: not yet available\n0 to 30"]


def test_an_empty_problem_is_still_a_picture():
    assert "Schedule" in texts(draw({"resources": [], "configurations": [], "jobs": []}, []))


@pytest.mark.parametrize(
    "name",
    ["<script>alert(1)</script>", '"/><image href="x"/>', "&amp;", "]]><!--", "=1+1", "批號-七", "x" * 200],
)
def test_users_text_stays_text(name):
    root = picture(name)
    assert {node.tag.removeprefix(SVG) for node in root.iter()} == DRAWING
    assert f"{name} · {name} · {name}\n10 to 100" in bars(root)


def test_characters_that_xml_forbids_are_replaced():
    problem, _ = parse_problem({"resources": [], "configurations": [], "jobs": []})
    schedule = build_schedule(problem, [], Objective(makespan=1), lower_bound=0)
    drawn = gantt_svg(problem.model_copy(update={"name": "a\x00\x0b\x1b\ud800\uffffb"}), schedule)
    assert "a" + "\ufffd" * 5 + "b" in texts(ElementTree.fromstring(drawn.encode()))


@settings(derandomize=True)
@given(st.text(st.characters(exclude_categories=()) | st.sampled_from("<>&\"'\x00\x08\ufffe")))
def test_any_text_is_well_formed_as_content_and_as_an_attribute(text):
    node = ElementTree.fromstring(tag("text", text, id=text).encode())
    assert (len(node), list(node.attrib)) == (0, ["id"])
    if text.isprintable():
        assert (node.text or "", node.get("id")) == (text, text)
