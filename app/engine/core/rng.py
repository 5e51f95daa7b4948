"""SplitMix64. Its state is an array that the caller owns, so threads share nothing."""

import numpy as np
from numpy.typing import NDArray

from app.engine.core.jit import inline

Rng = NDArray[np.uint64]
_WORDS_APART = 16  # Keeps two threads' states off one cache line.


def new_rng(source: np.random.Generator) -> Rng:
    return source.integers(0, 2**64, _WORDS_APART, dtype=np.uint64)


@inline
def _next(rng: Rng) -> np.uint64:
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = rng[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed: np.uint64 = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return mixed


@inline
def below(rng: Rng, count: int) -> int:
    """A whole number in [0, count), for a count under 2^32."""
    return int(np.int64(((_next(rng) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32)))


@inline
def uniform(rng: Rng) -> float:
    """A number in [0, 1)."""
    return float(np.int64(_next(rng) >> np.uint64(11))) * 2.0**-53
