"""What is wrong with an input, and where."""

from collections.abc import Iterable

from pydantic import BaseModel


class Fault(BaseModel):
    """An error or a warning. `code` is stable; `detail` is for people."""

    code: str
    pointer: str
    detail: str

    def under(self, *prefix: str | int) -> "Fault":
        """The same fault, seen from a document that holds its input at `prefix`."""
        return self.model_copy(update={"pointer": pointer(*prefix) + self.pointer.removeprefix("#")})


class InvalidInputError(ValueError):
    """An input was refused, for all of these reasons."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = list(faults)
        super().__init__("\n".join(f"{fault.pointer}: {fault.detail}" for fault in self.faults))


def pointer(*path: str | int) -> str:
    """A JSON Pointer (RFC 6901) such as `#/jobs/3/due`."""
    return "#" + "".join("/" + str(step).replace("~", "~0").replace("/", "~1") for step in path)
