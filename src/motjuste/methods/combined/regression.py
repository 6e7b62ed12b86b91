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
    outcomes: Array,
    offsets: Array,
    counts: Array,
    order: Array,
    penalty: float,
    rate: float,
) -> tuple[Array, Array]:
    """`weights[feature, outcome]` after one step for each example in `order`, and their counts.

    The scores begin at `offsets`. A feature's penalty is shared among its `counts` occurrences.
    """
    width = len(offsets)
    weights = np.zeros((len(counts), width), np.float32)
    squares = np.full((len(counts), width), _DAMPING, np.float32)
    errors = np.empty(width, np.float32)
    for example in order:
        for t in range(width):
            errors[t] = offsets[t]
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
    return weights, seen
