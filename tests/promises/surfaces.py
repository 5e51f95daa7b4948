"""All that programs depend on, each part described as JSON schemas by name.

Run as a script with a release's code on PYTHONPATH, this records that release in a folder:

    PYTHONPATH=CHECKOUT python tests/promises/surfaces.py tests/promises/released
"""

import inspect
import json
import re
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from typing import Literal, get_args, get_origin

import typer
from pydantic import BaseModel, TypeAdapter
from pydantic_core import to_jsonable_python

from app.api.main import create_app
from app.cli import cli
from app.settings import Settings

PYTHON_PAGE = Path(__file__).parents[2] / "docs/python.md"


def openapi():
    with tempfile.TemporaryDirectory() as folder:
        return create_app(Settings(data_dir=folder)).openapi()


def settings():
    prefix, fields = Settings.model_config["env_prefix"], Settings.model_json_schema()
    variables = {prefix + name.upper(): field for name, field in fields["properties"].items()}
    return {"environment": {"properties": variables, "required": fields.get("required", [])}}


def command_line():
    ceda = typer.main.get_command(cli)
    return {"ceda": _command(ceda)} | {f"ceda {name}": _command(each) for name, each in ceda.commands.items()}


def _command(command):
    """Arguments go by position, since a caller never types their names."""
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    named = {f"argument {number}": each for number, each in enumerate(arguments, 1)} | {
        flag: each
        for each in command.params
        if each not in arguments
        for flag in (*each.opts, *each.secondary_opts)
    }
    return {
        "properties": {name: _value(each) for name, each in named.items()},
        "required": [name for name, each in named.items() if each.required],
    }


def _value(parameter):
    bounds = {"minimum": parameter.min, "maximum": parameter.max}
    return (
        TypeAdapter(parameter.type_descriptor.annotation).json_schema()
        | {key: bound for key, bound in bounds.items() if bound is not None}
        | ({} if parameter.required else {"default": to_jsonable_python(parameter.default)})
    )


def python():
    """What the docs' table names, with the methods of its classes."""
    described = {}
    for module, names in re.findall(r"^\| `(app[\w.]+)` \|(.*?)\|", PYTHON_PAGE.read_text("utf-8"), re.M):
        for name in re.findall(r"`(\w+)`", names):
            public = getattr(import_module(module), name)
            described[f"{module}.{name}"] = _public_object(public)
            described |= {f"{module}.{name}.{key}": _signature(each) for key, each in _methods(public)}
    return described


def _public_object(public):
    if get_origin(public) is Literal:
        return {"enum": list(get_args(public))}
    return _signature(public) if callable(public) else {}


def _methods(public):
    members = inspect.getmembers_static(public, inspect.isfunction) if inspect.isclass(public) else ()
    return [(name, each) for name, each in members if name[0] != "_" and each.__module__.startswith("app.")]


def _signature(function):
    parameters = [
        each
        for each in inspect.signature(function).parameters.values()
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
    ]
    return {
        "properties": {each.name: _default(each) for each in parameters},
        "required": [each.name for each in parameters if each.default is each.empty],
        "positional": [each.name for each in parameters if each.kind is not each.KEYWORD_ONLY],
    }


def _default(parameter):
    if parameter.default is parameter.empty:
        return {}
    if isinstance(parameter.default, BaseModel):  # Its class's own signature holds the rest.
        return {"default": parameter.default.model_dump(mode="json", exclude_defaults=True)}
    return {"default": to_jsonable_python(parameter.default, fallback=repr)}


if __name__ == "__main__":
    for describe in (openapi, settings, command_line, python):
        Path(sys.argv[1], f"{describe.__name__}.json").write_text(json.dumps(describe(), indent=1) + "\n")
