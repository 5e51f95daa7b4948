import re

from openpyxl import load_workbook

from tests.promises.surfaces import PYTHON_PAGE, python

(EXAMPLE,) = re.findall(r"```python\n(.*?)```", PYTHON_PAGE.read_text("utf-8"), re.DOTALL)


def test_the_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(EXAMPLE, {})
    assert ("LOT-3", 10) in [row[:2] for row in load_workbook("plan.xlsx")["lots"].values]


def test_the_example_imports_only_public_names():
    imports = re.findall(r"from (app\S+) import (.*)", EXAMPLE)
    assert {f"{module}.{name}" for module, names in imports for name in names.split(", ")} <= python().keys()
