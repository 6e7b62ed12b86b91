"""A model's tables for translation, checked before any kernel indexes into them."""

from collections.abc import Mapping
from dataclasses import fields, replace

import numpy as np

from motjuste.core.arrays import section
from motjuste.core.errors import StorageError, UsageError
from motjuste.methods.options import parse_options
from motjuste.model.contents import Contents
from motjuste.model.options import OPTION_TYPES, TRANSLATION, TranslationOptions
from motjuste.resources.ngrams import MARKS, Trigrams
from motjuste.translation.channel.tables import LONGEST_JUMP, Channel


def open_tables(contents: Contents) -> tuple[Channel, Trigrams]:
    if not contents.settings[TRANSLATION]:
        raise UsageError(
            "this model has no tables for translating sentences, which need parallel text; "
            "train it again with --parallel, and without translation.build=off"
        )
    arrays = section(TRANSLATION, contents.arrays)
    try:
        channel = Channel(arrays, contents.knowledge)
        model = Trigrams.from_arrays(section("trigrams", arrays))
        labels = channel.target_labels.table
        if not _is_sound(model) or labels.max(initial=0) >= arrays["label_totals"].shape[1]:
            raise ValueError
        if channel.jumps.shape != (2 * LONGEST_JUMP + 1,):
            raise ValueError
    except (LookupError, ValueError, TypeError):
        raise StorageError(
            "the model's tables for translation are damaged; train it again"
        ) from None
    return channel, model


def _is_sound(model: Trigrams) -> bool:
    arrays = [getattr(model, field.name) for field in fields(model)[1:]]
    if any(array.ndim != 1 or not np.isfinite(array).all() for array in arrays):
        return False
    ones, twos, threes = len(model.words), len(model.bigram_words), len(model.trigram_words)
    lengths = [ones, ones, ones + 1, twos, twos, twos, twos + 1, threes, threes]
    return (
        ones >= len(MARKS)
        and [*map(len, arrays)] == lengths
        and 0 <= model.bigram_starts.min() <= model.bigram_starts.max() <= twos
        and 0 <= model.trigram_starts.min() <= model.trigram_starts.max() <= threes
    )


def translation_options(contents: Contents, given: Mapping[str, object]) -> TranslationOptions:
    changes = parse_options(given, OPTION_TYPES, training=False)[TRANSLATION]
    return replace(TranslationOptions(**contents.settings[TRANSLATION]), **changes)
