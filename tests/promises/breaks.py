"""What would break a program that was written against an earlier description. Additions never do."""

from math import inf

LOWER_BOUNDS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
UPPER_BOUNDS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
RESTRICTIONS = ("pattern", "format", "multipleOf", "uniqueItems")
INNER_SCHEMAS = ("items", "additionalProperties", "propertyNames")
ABSENT = "none"


def surface_breaks(old, new):
    """For schemas by name, of what callers give."""
    return list(_each(old, new, "", _sent))


def spec_breaks(old, new):
    """For OpenAPI specs. Schemas keep their names, so references are compared and not followed."""
    was, now = old["components"]["schemas"], new["components"]["schemas"]
    inputs = {name: schema for name, schema in was.items() if name.endswith("-Input")}
    outputs = {name: schema for name, schema in was.items() if name not in inputs}
    return [
        *_each(inputs, now, "", _sent),
        *_each(outputs, now, "", _received),
        *_each(was, now, "", lambda *given: _changed(*given, "title"), report_gone=False),
        *_each(_operations(old["paths"]), _operations(new["paths"]), "", _operation),
        *_each(_operations(old["webhooks"]), _operations(new["webhooks"]), "", _webhook),
        *_changed(old, new, "the spec", "security"),
        *_each(old["components"]["securitySchemes"], new["components"]["securitySchemes"], "", _scheme),
    ]


def _each(old, new, place, compare, report_gone=True):
    for name, part in old.items():
        inner = f"{place} {name}".strip()
        if name in new:
            yield from compare(part, new[name], inner)
        elif report_gone:
            yield f"{inner}: is gone"


def _changed(old, new, place, *keys):
    for key in keys:
        if old.get(key, ABSENT) != new.get(key, ABSENT):
            yield f"{place}: {key} was {old.get(key, ABSENT)}, and is {new.get(key, ABSENT)}"


def _operations(paths):
    return {f"{method.upper()} {path}": each for path in paths for method, each in paths[path].items()}


def _operation(old, new, place):
    yield from _changed(old, new, place, "operationId", "tags", "security")
    yield from _sent(_parameters(old), _parameters(new), place)
    if new.get("requestBody", {}).get("required") and not old.get("requestBody", {}).get("required"):
        yield f"{place}: now needs a body"
    yield from _each(_content(old.get("requestBody", {})), _content(new.get("requestBody", {})), place, _sent)
    yield from _each(old["responses"], new["responses"], place, _reply)


def _webhook(old, new, place):
    yield from _received(_parameters(old), _parameters(new), place)
    yield from _reply(old["requestBody"], new["requestBody"], place)


def _scheme(old, new, place):
    return _changed(old, new, place, "type", "scheme")


def _reply(old, new, place):
    yield from _each(_content(old), _content(new), place, _received)
    yield from _received(_as_object(old.get("headers", {})), _as_object(new.get("headers", {})), place)


def _content(message):
    return {media_type: each.get("schema", {}) for media_type, each in message.get("content", {}).items()}


def _parameters(operation):
    return _as_object({f"{each['in']} {each['name']}": each for each in operation.get("parameters", ())})


def _as_object(fields):
    return {
        "properties": {name: field["schema"] for name, field in fields.items()},
        "required": [name for name, field in fields.items() if field.get("required")],
    }


def _sent(old, new, place):
    """All that could be given still can, and means the same."""
    if "default" in old:
        yield from _changed(old, new, place, "default")
    yield from _matched(old, new, place, _narrowed)


def _received(old, new, place):
    """All that came still comes, and as no other type."""
    yield from _matched(old, new, place, _withheld)
    for choice in _choices(new):
        if not any(_covers(earlier, choice) for earlier in _choices(old)):
            yield f"{place}: may now be {_kind(choice)}"


def _matched(old, new, place, compare):
    """Each earlier choice against whichever of today's differs least from it."""
    for choice in _choices(old):
        found = [list(compare(choice, each, place)) for each in _choices(new) if _covers(each, choice)]
        yield from min(found, key=len, default=[f"{place}: can no longer be {_kind(choice)}"])


def _choices(schema):
    choices = schema.get("anyOf") or schema.get("oneOf")
    return [inner for choice in choices for inner in _choices(choice)] if choices else [schema]


def _kind(schema):
    return schema.get("$ref") or schema.get("type", "anything")


def _covers(wide, narrow):
    return _kind(wide) in (_kind(narrow), "anything") or (_kind(wide), _kind(narrow)) == ("number", "integer")


def _narrowed(old, new, place):
    yield from _lost_values(old, new, place)
    tighter = [key for key in LOWER_BOUNDS if new.get(key, -inf) > old.get(key, -inf)]
    tighter += [key for key in UPPER_BOUNDS if new.get(key, inf) < old.get(key, inf)]
    yield from _changed(old, new, place, *tighter, *(key for key in RESTRICTIONS if key in new))
    if _values(new) and not _values(old):
        yield f"{place}: takes only {_values(new)}"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield f"{place}: refuses other fields"
    if (order := old.get("positional", [])) != new.get("positional", [])[: len(order)]:
        yield from _changed(old, new, place, "positional")
    for name in new.get("required", ()):
        if name not in old.get("required", ()):
            yield f"{place} {name}: is now required"
    yield from _members(old, new, place, _sent)


def _withheld(old, new, place):
    yield from _lost_values(old, new, place)
    yield from _changed(old, new, place, "format")
    for name in old.get("required", ()):
        if name in new.get("properties", ()) and name not in new.get("required", ()):
            yield f"{place} {name}: may now be absent"
    yield from _members(old, new, place, _received)


def _members(old, new, place, compare):
    yield from _each(old.get("properties", {}), new.get("properties", {}), place, compare)
    yield from _each(old.get("patternProperties", {}), new.get("patternProperties", {}), place, compare)
    for key in INNER_SCHEMAS:
        was, now = (schema.get(key, True) for schema in (old, new))
        if was is not False and now is not False and (was, now) != (True, True):
            yield from compare({} if was is True else was, {} if now is True else now, f"{place} {key}")


def _values(schema):
    return [schema["const"]] if "const" in schema else schema.get("enum", [])


def _lost_values(old, new, place):
    if _values(new):
        yield from (f"{place}: has lost {value!r}" for value in _values(old) if value not in _values(new))
