import pytest

from app.domain.faults import InvalidInputError
from app.domain.limits import Limits
from app.formats.json_text import read_json
from tests.formats.saving import places


def refused(content, **limits):
    with pytest.raises(InvalidInputError) as caught:
        read_json(content, Limits(**limits))
    return caught.value.faults


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding(encoding):
    content = '{"name": "批 \\ud83d\\ude00", "n": [1, 2.5, null]}'.encode(encoding)
    assert read_json(content, Limits()) == {"name": "批 😀", "n": [1, 2.5, None]}


def test_every_value_that_cannot_be_kept_is_named():
    content = (
        rb'{"a": [NaN, -Infinity, 1e999, %s], "b": "\u0000", "c": "\ud800", "\udc00": 1, "d": 1, "d": 2}'
    )
    assert places(refused(content % (b"9" * 5000))) == [
        *(("invalid_number", f"#/a/{index}") for index in range(4)),
        ("invalid_text", "#/b"),
        ("invalid_text", "#/c"),
        ("invalid_text", "#/\\udc00"),
        ("duplicate_key", "#/d"),
    ]


@pytest.mark.parametrize("depth", [5, 100_000])
def test_nesting_is_limited(depth):
    assert read_json(b"[[[[]]]]", Limits(max_nesting_depth=4)) == [[[[]]]]
    [fault] = refused(b"[" * depth + b"]" * depth, max_nesting_depth=4)
    assert (fault.code, "max_nesting_depth" in fault.detail) == ("limit_exceeded", True)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b" ", "nothing to read"),
        (b'{\n"a": 1,\n}', "line "),
        (b'{"a": [1', "the end of the text"),
        (b'{"a": "\xff"}', "Line 1 is not valid utf-8"),
        (b"[" + b"1," * 100 + b"1]", "max_body_bytes"),
    ],
)
def test_what_is_no_json_says_why(content, words):
    assert words in refused(content, max_body_bytes=100)[0].detail
