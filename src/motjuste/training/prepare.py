"""Analyse a text once, and store it."""

from motjuste.core.errors import UsageError
from motjuste.core.language import UNDETERMINED, language_code, language_tag
from motjuste.formats.files.access import StrPath
from motjuste.formats.storage.prepared import PREPARED, Prepared, write_prepared
from motjuste.resources.corpus import Corpus
from motjuste.runtime.workers import core_count
from motjuste.training.inputs import Intake, analysed, choose_analyser, open_texts
from motjuste.training.parallel import open_parallel


def prepare(
    path: StrPath,
    output: StrPath,
    language: str,
    intake: Intake,
    *,
    analyser: str | None,
    side: int | None,
    other_language: str | None,
    threads: int | None,
    force: bool,
) -> Corpus:
    """Prepare a text, or one `side` of parallel text."""
    tag, language, cores = language_tag(language), language_code(language), core_count(threads)
    PREPARED.check_destination(output, force=force)
    if side is not None:
        other = UNDETERMINED if other_language is None else language_tag(other_language)
        pairs = open_parallel([path], (other, tag) if side else (tag, other), intake)
        texts = [pair.target if side else pair.source for pair in pairs]
    elif other_language is None:
        texts = open_texts(path, language, intake)
    else:
        raise UsageError("--other-language is for one side of parallel text; add --side")
    name = choose_analyser(analyser, texts, language)
    corpora = [analysed(text, name, language, cores) for text in texts]
    given = [text.content for text in texts if isinstance(text.content, Prepared)]
    prepared = Prepared(
        corpus=corpora[0] if len(corpora) == 1 else Corpus.join(corpora),
        language=language,
        analyser=given[0].analyser if len(given) == len(texts) else name,
        entries=[entry for part in given for entry in part.entries],
    )
    write_prepared(output, prepared, force=force)
    return prepared.corpus
