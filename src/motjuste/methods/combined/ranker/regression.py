"""One word's ranker: multinomial logistic regression with a Gaussian prior, by Adagrad."""

import numpy as np

from motjuste.core.arrays import Array
from motjuste.statistics.kernel import kernel

_DAMPING = np.float32(0.3)  # added to the summed squares, so that a first step is not a leap
_NEGLIGIBLE = 2e-3  # an error so small is not worth an update


@kernel
def number_features(features: Array, least: int, numbers: Array) -> tuple[Array, Array]:
    """Fill `numbers` for the features seen `least` times, -1 for others; give those, and counts.

    A feature counts once in an example.
    """
    size = 64
    while size < 2 * np.count_nonzero(features):
        size *= 2
    slots = np.full(size, -1, np.int32)
    keys, counts = np.empty(size // 2, np.uint32), np.zeros(size // 2, np.int32)
    last, found = np.full(size // 2, -1, np.int32), 0
    for example in range(features.shape[0]):
        for column in range(features.shape[1]):
            key = features[example, column]
            numbers[example, column] = -1
            if key == 0:
                continue
            slot = (key ^ (key >> 16)) & (size - 1)
            while slots[slot] >= 0 and keys[slots[slot]] != key:
                slot = (slot + 1) & (size - 1)
            if slots[slot] < 0:
                slots[slot], keys[found] = found, key
                found += 1
            number = slots[slot]
            if last[number] != example:
                last[number], numbers[example, column] = example, number
                counts[number] += 1
    kept = 0
    for number in range(found):
        last[number] = -1
        if counts[number] >= least:
            last[number], keys[kept], counts[kept] = kept, keys[number], counts[number]
            kept += 1
    for example in range(features.shape[0]):
        for column in range(features.shape[1]):
            if numbers[example, column] >= 0:
                numbers[example, column] = last[numbers[example, column]]
    return keys[:kept], counts[:kept]


@kernel
def fit_ranker(
    numbers: Array,
    values: Array,
    vectors: Array,
    outcomes: Array,
    offsets: Array,
    counts: Array,
    order: Array,
    penalties: tuple[float, float],
    rates: tuple[float, float],
) -> tuple[Array, Array, Array]:
    """Take one step for each example in `order`, with scores that begin at `offsets`.

    Return `weights[feature, outcome]`, their counts, and `directions[outcome, dimension]` for the
    examples' `vectors`. `penalties` and `rates` are for the weights and for the directions. A
    feature's penalty is shared among its `counts` occurrences.
    """
    width, (penalty, vector_penalty), (rate, vector_rate) = len(offsets), penalties, rates
    weights = np.zeros((len(counts), width), np.float32)
    squares = np.full((len(counts), width), _DAMPING, np.float32)
    directions = np.zeros((width, vectors.shape[1]), np.float32)
    direction_squares = np.full(width, _DAMPING, np.float32)
    errors = np.empty(width, np.float32)
    for example in order:
        for t in range(width):
            score = offsets[t]
            for d in range(vectors.shape[1]):
                score += directions[t, d] * vectors[example, d]
            errors[t] = score
        for column in range(numbers.shape[1]):
            feature = numbers[example, column]
            if feature >= 0:
                for t in range(width):
                    errors[t] += values[column] * weights[feature, t]
        top, total = errors[0], np.float32(0)
        for t in range(width):
            top = max(top, errors[t])
        for t in range(width):
            errors[t] = np.exp(errors[t] - top)
            total += errors[t]
        for t in range(width):
            errors[t] /= total
        errors[outcomes[example]] -= 1
        if errors[outcomes[example]] > -_NEGLIGIBLE:
            continue
        for t in range(width):
            direction_squares[t] += errors[t] * errors[t]
            step = vector_rate / np.sqrt(direction_squares[t])
            kept = np.float32(max(0, 1 - step * vector_penalty / len(outcomes)))
            move = np.float32(step * errors[t])
            for d in range(vectors.shape[1]):
                directions[t, d] = kept * directions[t, d] - move * vectors[example, d]
        for column in range(numbers.shape[1]):
            feature = numbers[example, column]
            if feature >= 0:
                pull = np.float32(penalty / counts[feature])
                for t in range(width):
                    gradient = values[column] * errors[t] + pull * weights[feature, t]
                    squares[feature, t] += gradient * gradient
                    weights[feature, t] -= (
                        np.float32(rate) * gradient / np.sqrt(squares[feature, t])
                    )
    seen = np.zeros((len(counts), width), np.int32)
    for example in range(len(outcomes)):
        for column in range(numbers.shape[1]):
            if numbers[example, column] >= 0:
                seen[numbers[example, column], outcomes[example]] += 1
    return weights, seen, directions
