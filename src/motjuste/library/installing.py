"""Download and prepare the dictionaries for a pair of languages.

A route is recorded last, once its files are verified and it is prepared. So whatever stops the
work, each route is either installed whole or not at all.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from motjuste.core.errors import MotjusteError, StorageError, UsageError, explained
from motjuste.encoder.store import has_extra
from motjuste.formats.files.access import write_file
from motjuste.formats.files.durable import locked
from motjuste.formats.storage.cache import keeping
from motjuste.library import freedict
from motjuste.library.catalogue import (
    CROSSING,
    FREEDICT,
    ROLES,
    Catalogue,
    Offer,
    Wanted,
    downloads_folder,
    pair_of,
    shown_size,
    wanted_routes,
)
from motjuste.library.download import DownloadError, NotMirroredError, fetch, mirror
from motjuste.library.preparing import Route, Step, prepared
from motjuste.library.shelf import (
    DATA_VARIABLE,
    DamagedRecordError,
    data_folder,
    lost_file,
    read_record,
    write_record,
)
from motjuste.model.contents import Contents
from motjuste.runtime import progress
from motjuste.training.cached import bare_model

log = logging.getLogger(__name__)

# It is told what is being done, how much of that is done, and the total if there is one.
OnProgress = Callable[[str, int, int | None], None]


class Installed(NamedTuple):
    routes: list[str]  # the names of all that the pair now has
    has_encoder: bool  # whether the encoder was prepared too
    warnings: list[str]  # what was left out, and why


def install(
    source: str, target: str, *, encoder: bool = True, on_progress: OnProgress | None = None
) -> Installed:
    """An exception that `on_progress` raises stops the work as cleanly as Ctrl-C does."""
    pair, catalogue = pair_of(source, target), Catalogue()
    with _reporting(on_progress):
        with _in_data_folder():
            routes = _install_routes(pair, catalogue)
        has_encoder = encoder and _prepare_encoder(pair, catalogue)
    return Installed([route.name for route in routes], has_encoder, catalogue.warnings)


def install_encoder(source: str, target: str, *, on_progress: OnProgress | None = None) -> None:
    """Download and prepare only the encoder, for a pair that has its dictionaries."""
    pair, catalogue = pair_of(source, target), Catalogue()
    with _reporting(on_progress):
        if _prepare_encoder(pair, catalogue):
            return
    if catalogue.warnings:
        raise DownloadError(catalogue.warnings[0])
    raise UsageError(
        f"the encoder cannot be downloaded for {' → '.join(pair)}; it needs the encoder extra, "
        "two languages that it knows, and no mirror"
    )


def _install_routes(pair: tuple[str, str], catalogue: Catalogue) -> list[Route]:
    try:
        routes = {role: r for role, r in read_record(*pair).items() if not lost_file(r)}
    except DamagedRecordError:
        routes = {}
    write_record(*pair, routes)
    for role, steps in wanted_routes(*pair).items():
        if route := _fetched_route(role, steps, catalogue):
            with keeping():
                model = _model(pair, encoder=False)
                prepared(route, model.source, model.target, data_folder())
            routes[role] = route
            routes = {known: routes[known] for known in ROLES if known in routes}
            write_record(*pair, routes)
            log.info("Installed for %s → %s: %s", *pair, route.name)
    if routes:
        return [*routes.values()]
    if catalogue.warnings:
        remedy = "add the files to the mirror" if mirror() else "check the network"
        raise DownloadError(
            f"no dictionary could be installed for {' → '.join(pair)}; {remedy}, and run this again"
        )
    raise UsageError(
        f"neither Wiktionary nor FreeDict has a dictionary for {' → '.join(pair)}; see "
        f"`motjuste get -s {pair[0]} --list`, or give `select` one of your own with --dictionary"
    )


def _fetched_route(role: str, wanted: Sequence[list[Wanted]], catalogue: Catalogue) -> Route | None:
    # One step is not worth its download if nothing is on offer for the other.
    if not all(any(map(catalogue.find, choices)) for choices in wanted):
        return None
    steps, publishers = [], dict[str, None]()
    for choices in wanted:
        for choice in choices:
            if (offer := catalogue.find(choice)) and _fetch(offer, catalogue):
                steps.append(Step(offer.path, (choice.source, choice.target), choice.is_inverted))
                publishers[offer.publisher] = None
                break
        else:
            return None
    name = " and ".join(publishers)
    if role == CROSSING:
        name += ", through English"
    elif name == FREEDICT and steps[0].is_inverted:  # The pair may have its direct one as well.
        name += ", inverted"
    return Route(name, tuple(steps))


def _fetch(offer: Offer, catalogue: Catalogue) -> bool:
    """Bring the dictionary to its path, unless the mirror lacks it."""
    if download := offer.download:
        archive, is_new = downloads_folder() / download.name, False
        if not download.is_whole(archive):
            archive.unlink(missing_ok=True)
            log.info("Downloading %s (%s)", offer.title, shown_size(download.size))
            try:
                fetch(download, archive)
            except NotMirroredError as error:
                catalogue.warn(f"{error}, so {offer.title} is left out")
                return False
            is_new = True
        if offer.publisher == FREEDICT:
            try:
                freedict.unpack(archive, offer.path)
            except MotjusteError:
                if is_new:
                    archive.unlink()
                raise
            if catalogue.database:  # With its checksums, the next run needs no network.
                write_file(downloads_folder() / freedict.DATABASE, [catalogue.database])
    origin = "" if download else ", which this system has,"
    log.info("%s%s is by %s. Licence: %s", offer.title, origin, offer.credit, offer.licence)
    return True


def _model(pair: tuple[str, str], *, encoder: bool) -> Contents:
    """Open the model that `select` adds the pair's dictionaries to."""
    if Contents.open(None).languages == pair:
        return Contents.open(None, encoder)
    return bare_model(*pair, encoder)


def _prepare_encoder(pair: tuple[str, str], catalogue: Catalogue) -> bool:
    from motjuste.encoder.languages import is_known

    if mirror() or not has_extra() or not all(is_known(tag.partition("-")[0]) for tag in pair):
        return False
    try:
        opener = _model(pair, encoder=True).knowledge.open_encoder
        return bool(opener and opener())
    except (MotjusteError, OSError) as error:
        catalogue.warn(f"the encoder is left out: {error}")
        return False


@contextmanager
def _in_data_folder() -> Iterator[None]:
    """Installations take turns, since two pairs may share an archive."""
    folder = data_folder()
    try:
        downloads_folder().mkdir(parents=True, exist_ok=True)
        with locked(folder):
            # A run that was killed could not remove what it was writing.
            for place in ("downloads", "pairs", "unpacked/*"):
                for scratch in folder.glob(f"{place}/.motjuste-*"):
                    scratch.unlink()
            yield
    except OSError as error:
        why = explained(error, "free some space")
        raise StorageError(
            f"cannot write in {folder} {why}, or set {DATA_VARIABLE} to another folder"
        ) from None


@contextmanager
def _reporting(on_progress: OnProgress | None) -> Iterator[None]:
    if on_progress is None:
        yield
        return

    @contextmanager
    def display(description: str, total: int | None) -> Iterator[progress.Advance]:
        done = 0

        def advance(steps: int) -> None:
            nonlocal done
            done += steps
            on_progress(description, done, total)

        advance(0)
        yield advance

    shown = progress.display.set(display)
    try:
        yield
    finally:
        progress.display.reset(shown)
