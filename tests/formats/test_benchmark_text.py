import pytest

from app.domain.validation import parse_problem
from app.formats.benchmark_text import read_benchmark
from tests.domain.builders import refusals

JSP = "2 2\n0 3 1 4\n1 5 0 6\n"
FJSP = "2 2 1.5\n2  2 1 3 2 7  1 2 4\n1  1 1 6\n"
FJSP_SETUPS = "2 2 1.5\n1 2 1 3 2 7\n1 1 1 6\n\n9 1\n2 9\n\n9 1000000\n1000000 1000000\n"
SFTSP = "2 1\n3\n4\n\n3\n\n1 1 1\n2 1 1\n\n0 5\n6 0\n\n1 1 0 7 1 8\n1 2 1 9\n2 1 0 2\n"
TEXTS = {"jsp": JSP, "fjsp": FJSP, "fjsp-setups": FJSP_SETUPS, "sftsp": SFTSP}


def read(text):
    """The routes as {configuration: duration} for each operation, and the setups by pair."""
    problem, _ = parse_problem(read_benchmark(text))
    routes = [
        [
            {option.configuration: option.duration for option in operation.options}
            for operation in job.operations
        ]
        for job in problem.jobs
    ]
    return routes, {(entry.from_, entry.to): entry.duration for entry in problem.setups.times}


def test_a_job_shop():
    assert read(JSP) == ([[{"M0": 3}, {"M1": 4}], [{"M1": 5}, {"M0": 6}]], {})


@pytest.mark.parametrize("text", [FJSP, FJSP.replace(" 1.5", "")])
def test_a_flexible_job_shop(text):
    assert read(text) == ([[{"M1": 3, "M2": 7}, {"M2": 4}], [{"M1": 6}]], {})


def test_a_flexible_job_shop_with_setups():
    routes, setups = read(FJSP_SETUPS)
    assert routes == [[{"M1:J1.O1": 3, "M2:J1.O1": 7}], [{"M1:J2.O1": 6}]]
    assert setups == {("M1:J1.O1", "M1:J2.O1"): 1, ("M1:J2.O1", "M1:J1.O1"): 2}


def test_a_final_test_problem():
    first, second = "T1+H1+K1", "T2+H1+K1"
    assert read(SFTSP) == (
        [[{first: 7, second: 8}, {second: 9}], [{first: 2}]],
        {(first, second): 5, (second, first): 6},
    )
    assert [pool["quantity"] for pool in read_benchmark(SFTSP)["resources"]] == [2, 1, 3, 4]


@pytest.mark.parametrize("dialect", TEXTS)
def test_tabs_line_ends_and_comments_change_nothing(dialect):
    saved = "\ufeff# From a colleague\r\n" + TEXTS[dialect].replace(" ", "\t").replace("\n", " \r\n")
    assert read_benchmark(saved) == read_benchmark(TEXTS[dialect], dialect)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("", 1, "the text ends"),
        ("hello world\n1 2", 1, "'hello'"),
        ("1 999999999999\n0 1", 1, "number of machines"),
        (JSP.replace("0 6", "2 6"), 3, "a machine must be from 0 to 1, not 2"),
        (JSP.replace("4", "-4"), 2, "'-4'"),
        (JSP + "1 1\n", 4, "goes on"),
        (FJSP.replace("1 2 4", "1 2"), 2, "within operation 2 of 2"),
        (FJSP.replace("2 7", "1 7"), 2, "given twice"),
        (FJSP.replace("2 2 1.5", "3 2 1.5"), 3, "job 3 of 3 is missing"),
        (FJSP_SETUPS.replace("2 9", "2"), 6, "takes 2 numbers, not 1"),
        (SFTSP.replace("1 2 1 9", "1 3 1 9"), 14, "operation 2, not 3"),
        (SFTSP.replace("2 1 0 2", "2 1 2 2"), 15, "a configuration must be from 0 to 1"),
        ("1 4\n3 1 1 3 1 2 2 1 3 1\n", 2, "both jsp and fjsp"),
    ],
)
def test_an_error_names_its_line(text, line, words):
    (error,) = refusals(read_benchmark, text)
    assert error.detail.startswith(f"Line {line}: ")
    assert words in error.detail
