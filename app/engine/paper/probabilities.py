"""CEDA's probability vectors: equations 1 to 4 of the paper, and sampling.

A vector is a matrix with a row for each variable. Rows are cumulative: value x has the probability
row[x + 1] - row[x]. Learning is linear, so it works on them unchanged, and a draw is one SIMD count.
"""

import numpy as np
from numpy.typing import NDArray

from app.engine.core.jit import Ints, inline, kernel, vectorised
from app.engine.core.rng import Rng, below, uniform
from app.engine.core.shop import Index, Shop, Whole
from app.engine.paper.decoding import Genes, Solutions

Probabilities = NDArray[np.float32]
EPSILON = 1e-6  # Equation 4's floor.
_BLOCK = 16  # A draw among the open jobs skips this many with one SIMD sum.
_FREE_DRAWS = 3


def uniform_vectors(population: int, variables: int, values: int) -> Probabilities:
    """Equation 1: P(X = x) = 1 / |X|."""
    return np.tile(np.linspace(0, 1, values + 1, dtype=np.float32), (population, variables, 1))


@kernel
def estimate(promising: Genes, rows: Ints, target: Probabilities) -> None:
    """Equation 2, scaled to sum to 1: B(X = x) = (N(X = x) + 1 / |X|) / (prSize + 1)."""
    variables, values = target.shape[0], target.shape[1] - 1
    for variable in range(variables):
        for value in range(values + 1):
            target[variable, value] = 0
    for index in range(len(rows)):
        for variable in range(variables):
            target[variable, Index(promising[rows[index], variable] + 1)] += 1
    floor, scale = 1 / values, 1 / (len(rows) + 1)
    for variable in range(variables):
        seen = 0
        for value in range(1, values + 1):
            seen += Whole(target[variable, value])
            target[variable, value] = (seen + value * floor) * scale


@inline
def _mutate(row: Probabilities, favoured: int, shift: float) -> None:
    """Equation 4, scaled to sum to 1: one value gains the shift, and the others give it up in equal parts."""
    values, old_total, total = len(row) - 1, 0.0, 0.0
    for value in range(values):
        probability, old_total = row[value + 1] - old_total, row[value + 1]
        total += (
            probability + shift if value == favoured else max(probability - shift / (values - 1), EPSILON)
        )
        row[value + 1] = total
    for value in range(values):
        row[value + 1] /= total


@kernel
def learn(
    vectors: Probabilities,
    target: Probabilities,
    rate: float,
    mutation_probability: float,
    shift: float,
    rng: Rng,
) -> None:
    """Equation 3, P = (1 - rate) P + rate B, and then each vector's chance of a mutation in one variable."""
    population, variables, columns = vectors.shape
    keep, take, toward = np.float32(1 - rate), np.float32(rate), target.reshape(-1)
    for member in range(population):
        cells = vectors[member].reshape(-1)
        for cell in range(len(cells)):
            cells[cell] = keep * cells[cell] + take * toward[cell]
        if uniform(rng) < mutation_probability:
            _mutate(vectors[member, below(rng, variables)], below(rng, columns - 1), shift)


@inline
def _draw(row: Probabilities, rng: Rng) -> int:
    level, value = np.float32(uniform(rng)), np.int32(0)
    for column in range(1, len(row) - 1):
        value = np.int32(value + (row[Index(column)] <= level))
    return int(Index(value))


@vectorised
def _open_mass(row: Probabilities, is_open: Probabilities, first: int, count: int) -> np.float32:
    total = np.float32(0)
    for job in range(np.uint64(first), np.uint64(first + count)):
        total += (row[job + np.uint64(1)] - row[job]) * is_open[job]
    return total


@inline
def _draw_job(row: Probabilities, is_open: Probabilities, rng: Rng) -> int:
    """One of the jobs that have operations left, in proportion to its probability.

    A draw among all jobs is cheaper and mostly hits one, so a few of those are tried first.
    """
    for _ in range(_FREE_DRAWS):
        drawn = _draw(row, rng)
        if is_open[drawn]:
            return drawn
    left, job = np.float32(uniform(rng)) * _open_mass(row, is_open, 0, len(is_open)), 0
    while job + _BLOCK < len(is_open):
        mass = _open_mass(row, is_open, job, _BLOCK)
        if mass > left:
            break
        left -= mass
        job += _BLOCK
    for candidate in range(job, min(job + _BLOCK, len(is_open)) - 1):
        left -= (row[Index(candidate + 1)] - row[Index(candidate)]) * is_open[Index(candidate)]
        job += left >= 0
    while is_open[job] == 0:  # Only through rounding.
        job = (job + 1) % len(is_open)
    return job


@kernel
def sample(
    shop: Shop,
    sequence_vectors: Probabilities,
    rule_vectors: Probabilities,
    partnerships: Ints,
    samples: Solutions,
    rows: Ints,
    is_open: Probabilities,
    rng: Rng,
) -> None:
    """Draws a solution from each of those partnerships. `is_open` is scratch, with a place for each job."""
    for index in range(len(rows)):
        row = rows[index]
        sequence_vector, rule_vector = (
            sequence_vectors[partnerships[row, 0]],
            rule_vectors[partnerships[row, 1]],
        )
        sequence, rules = samples.sequences[row], samples.choices[row]
        operations_left = rules  # Borrowed until the rules are drawn.
        for job in range(len(shop.jobs)):
            is_open[job], operations_left[job] = 1, shop.jobs[job].count
        for locus in range(len(sequence)):
            job = sequence[locus] = Index(_draw_job(sequence_vector[locus], is_open, rng))
            operations_left[job] -= 1
            is_open[job] = operations_left[job] > 0
        for operation in range(len(rules)):
            rules[operation] = _draw(rule_vector[operation], rng)
