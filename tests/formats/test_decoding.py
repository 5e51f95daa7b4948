import pytest

from tests.formats.saving import OPERATIONS, csv_text, document, only_fault, read, replaced

NAMES = {
    "cp950": "測試批號甲許功蓋",
    "gbk": "测试批次样品专用",
    "cp932": "試験ロット表示能力",
    "cp1252": "Prüfung 25°",
    "cp1251": "Партия один",
}


def saved(name, encoding):
    return csv_text(replaced(OPERATIONS, {"007": name})).encode(encoding)


@pytest.mark.parametrize("encoding", NAMES)
def test_a_code_page_that_alone_makes_sense_is_read_with_a_warning(encoding):
    problem, warnings = read(saved(NAMES[encoding], encoding))
    assert problem["jobs"][0]["id"] == NAMES[encoding]
    assert warnings[0].code == "assumed_encoding"
    assert NAMES[encoding] in warnings[0].detail


@pytest.mark.parametrize(
    ("name", "encoding", "asked"),
    [
        ("批-1", "gbk", "GB2312"),
        ("批", "cp950", "Big5"),
        ("시험", "cp949", "euc-kr"),
        ("Kčs", "cp1250", "cp1250"),
    ],
)
def test_ambiguous_bytes_ask_for_the_encoding(name, encoding, asked):
    fault = only_fault({"lots.csv": saved(name, encoding)})
    assert fault.code == "ambiguous_encoding"
    assert all(part in fault.detail for part in ("lots.csv", "Line 2", "`encoding`", encoding, name))
    assert document(saved(name, encoding), encoding=asked)["jobs"][0]["id"] == name


def test_one_stray_byte_does_not_turn_utf8_into_a_code_page():
    content = saved("Prüfung für München", "utf-8").replace(b"LOT-2", "Zoë".encode("cp1252"))
    fault = only_fault(content)
    assert (fault.code, "Line 5" in fault.detail) == ("ambiguous_encoding", True)


def test_a_byte_order_mark_outranks_the_option():
    assert document(saved("批", "utf-8-sig"), encoding="cp950")["jobs"][0]["id"] == "批"


def test_the_wrong_encoding_names_the_line():
    fault = only_fault(saved("批", "cp950"), encoding="ascii")
    assert (fault.code, "Line 2" in fault.detail) == ("wrong_encoding", True)


@pytest.mark.parametrize("name", ["klingon", "zlib", "rot13", "punycode", "unicode_escape", "a\0b", "\ud800"])
def test_what_is_no_text_encoding_is_refused(name):
    assert only_fault(saved("A", "ascii"), encoding=name).code == "unknown_encoding"
