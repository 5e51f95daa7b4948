"""Ending what could hold up a shutdown: long polls, event streams, uploads and long conversions."""

from collections.abc import Iterator
from contextlib import contextmanager

from anyio import CancelScope, current_time

from app.api.errors import ApiError

_GRACE_SECONDS = 2


class Shutdown:
    def __init__(self) -> None:
        self.begun = False
        self._graces: dict[CancelScope, float] = {}

    def begin(self) -> None:
        self.begun = True
        for scope in self._graces:
            self._set_deadline(scope)

    @contextmanager
    def ends_wait(self, seconds: float, grace: float = 0) -> Iterator[CancelScope]:
        """Leave the block quietly after `seconds`, or `grace` after the shutdown begins."""
        with CancelScope(deadline=current_time() + seconds) as scope:
            self._graces[scope] = grace
            if self.begun:
                self._set_deadline(scope)
            try:
                yield scope
            finally:
                del self._graces[scope]

    @contextmanager
    def aborts_work(self) -> Iterator[None]:
        """Give the block a moment to finish, then answer 503. Nothing must have been stored by then."""
        with self.ends_wait(float("inf"), _GRACE_SECONDS) as scope:
            yield
        if scope.cancelled_caught:
            raise ApiError(503, "shutting_down", "The service is stopping, and has stored nothing of this.")

    def _set_deadline(self, scope: CancelScope) -> None:
        scope.deadline = min(scope.deadline, current_time() + self._graces[scope])
