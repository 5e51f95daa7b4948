"""Lets a caller give up on a schedule that is being built, through any code that lies between them."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")
_is_unwanted: ContextVar[Callable[[], bool]] = ContextVar("is_unwanted", default=lambda: False)


class AbandonedError(Exception):
    """Nobody wants this schedule any more."""


@contextmanager
def abandoned_when(is_unwanted: Callable[[], bool]) -> Iterator[None]:
    """A build within the block raises `AbandonedError` soon after `is_unwanted` turns true."""
    token = _is_unwanted.set(is_unwanted)
    try:
        yield
    finally:
        _is_unwanted.reset(token)


def while_wanted(items: Iterable[Item]) -> Iterator[Item]:
    """For the long loops of a build."""
    is_unwanted = _is_unwanted.get()
    for item in items:
        if is_unwanted():
            raise AbandonedError
        yield item
