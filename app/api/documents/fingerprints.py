"""Telling a repeated request from another with the same Idempotency-Key."""

import hashlib
import json
from collections.abc import Sequence


def fingerprint(target: str, contents: Sequence[bytes]) -> str:
    """A digest of where a request went and what it held."""
    digest = hashlib.sha256()
    for part in (target.encode(), *map(_canonical, contents)):
        digest.update(hashlib.sha256(part).digest())
    return digest.hexdigest()


def _canonical(content: bytes) -> bytes:
    """A client that builds its request again may order or space the same JSON differently."""
    try:
        return json.dumps(json.loads(content), sort_keys=True).encode()
    except (ValueError, RecursionError):
        return content
