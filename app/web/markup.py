"""SVG markup in which any text stays text."""

import re
from xml.sax.saxutils import escape

# XML 1.0 cannot hold these at all, not even as character references.
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Markup(str):
    """What `tag` returns. It is the only kind of string that is not escaped."""


def tag(name: str, *children: str, **attributes: str | float) -> Markup:
    """An element. In an attribute's name `_` stands for `-`, and a last one is dropped, as in `class_`."""
    listed = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{_quoted(value)}"' for key, value in attributes.items()
    )
    content = "".join(child if isinstance(child, Markup) else _quoted(child) for child in children)
    return Markup(f"<{name}{listed}>{content}</{name}>" if content else f"<{name}{listed}/>")


def _quoted(value: str | float) -> str:
    if isinstance(value, str):
        return escape(_FORBIDDEN.sub("\N{REPLACEMENT CHARACTER}", value), {'"': "&quot;"})
    return str(round(value, 1))
