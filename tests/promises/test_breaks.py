"""The comparison itself, on the released descriptions with one thing changed."""

import pytest

from tests.promises.breaks import spec_breaks, surface_breaks
from tests.promises.test_surfaces import released

GONE = object()
TEXT = {"type": "string"}
SCHEMAS, GET_SOLVE = "openapi|components|schemas", "openapi|paths|/v1/solves/{solve_id}|get"
PORT = "command_line|ceda serve|properties|--port"
VARIABLES = "settings|environment|properties"


def breaks_after(place, value):
    name, *steps, last = (
        int(step) if step.isdigit() and len(step) == 1 else step for step in place.split("|")
    )
    changed = part = released(name)
    for step in steps:
        part = part[step]
    if value is GONE:
        del part[last]
    else:
        part[last] = value(part[last]) if callable(value) else value
    return (spec_breaks if name == "openapi" else surface_breaks)(released(name), changed)


@pytest.mark.parametrize(
    ("place", "value", "finding"),
    [
        ("openapi|paths|/v1/verify", GONE, "POST /v1/verify: is gone"),
        (f"{GET_SOLVE}|operationId", "read_solve", "operationId was get_solve"),
        (f"{GET_SOLVE}|parameters|1|name", "hold", "query wait: is gone"),
        (f"{GET_SOLVE}|parameters|1|required", True, "query wait: is now required"),
        (f"{GET_SOLVE}|parameters|1|schema|default", 5, "default was 0"),
        (f"{GET_SOLVE}|responses|404", GONE, "404: is gone"),
        ("openapi|paths|/v1/solves|post|responses|202|headers", GONE, "Location: is gone"),
        ("openapi|webhooks|solve|post|parameters|0", GONE, "webhook-id: is gone"),
        (f"{SCHEMAS}|Job-Input", GONE, "Job-Input: is gone"),
        (f"{SCHEMAS}|Job-Input|title", "Lot", "title was Job"),
        (f"{SCHEMAS}|Job-Input|properties|due", GONE, "due: is gone"),
        (f"{SCHEMAS}|Job-Input|properties|due|anyOf|0", GONE, "can no longer be number"),
        (f"{SCHEMAS}|Job-Input|properties|id|maxLength", 50, "maxLength was 200"),
        (f"{SCHEMAS}|Job-Input|properties|id|enum", ["A"], "takes only"),
        (f"{SCHEMAS}|Job-Input|properties|id|pattern", "^A", "pattern was"),
        (f"{SCHEMAS}|Fixed-Input|properties|units|items|minLength", 2, "units items: minLength"),
        (f"{SCHEMAS}|Plan-Input|additionalProperties", False, "refuses other fields"),
        (f"{SCHEMAS}|Schedule|properties|makespan|type", "number", "may now be number"),
        (f"{SCHEMAS}|Solve|properties|id", {"anyOf": [TEXT, {"type": "null"}]}, "may now be null"),
        (f"{SCHEMAS}|Solve|properties|status|enum", lambda values: values[1:], "has lost 'queued'"),
        (f"{SCHEMAS}|Solve|required", lambda names: names[1:], "id: may now be absent"),
        ("command_line|ceda solve|properties|-o", GONE, "ceda solve -o: is gone"),
        (f"{PORT}|default", 8080, "default was 8000"),
        (f"{PORT}|minimum", 1, "minimum was 0"),
        (f"{VARIABLES}|CEDA_LEASE_SECONDS", GONE, "CEDA_LEASE_SECONDS: is gone"),
        (f"{VARIABLES}|CEDA_MAX_ATTEMPTS|default", GONE, "default was 3"),
        ("python|app.engine.solve|positional", lambda names: names[::-1], "positional was"),
        ("python|app.engine.solve|required", lambda names: [*names, "limits"], "limits: is now required"),
    ],
)
def test_a_removal_renaming_narrowing_or_new_default_is_found(place, value, finding):
    assert finding in "\n".join(breaks_after(place, value))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("openapi|paths|/v1/studies", {"get": {"responses": {}}}),
        (f"{GET_SOLVE}|summary", "Other words"),
        (f"{GET_SOLVE}|parameters", lambda given: [{"in": "query", "name": "new", "schema": TEXT}, *given]),
        (f"{SCHEMAS}|Job-Input|properties|product", TEXT),
        (f"{SCHEMAS}|Job-Input|properties|id|maxLength", 500),
        (f"{SCHEMAS}|Job-Input|required", ["id"]),
        (f"{SCHEMAS}|Bar|properties|type|enum", lambda values: [*values, "closed"]),
        (f"{PORT}|maximum", GONE),
        (f"{VARIABLES}|CEDA_NEW", TEXT),
        ("python|app.engine.solve|positional", lambda names: [*names, "limits"]),
    ],
)
def test_an_addition_or_widening_is_allowed(place, value):
    assert breaks_after(place, value) == []
