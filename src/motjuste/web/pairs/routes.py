"""The routes for choosing languages, and for getting their dictionaries."""

import secrets
from dataclasses import asdict
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Path, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from motjuste.formats.files.access import Held
from motjuste.library.catalogue import offers, shown_size
from motjuste.library.file_language import file_language
from motjuste.library.pairs import Pair, languages, pairs_with_data, would_fetch_encoder
from motjuste.library.shelf import installed_pairs
from motjuste.web.notes import noting
from motjuste.web.pairs import schemas
from motjuste.web.pairs.benches import Benches, parse_pair
from motjuste.web.pairs.installations import Installation, Installations
from motjuste.web.responses import BYTES, json_response


async def _named_pair(pair: Annotated[str, Path(description="Such as cs_en.")]) -> Pair:
    return parse_pair(pair)


_Named = Annotated[Pair, Depends(_named_pair)]


def pair_routes(benches: Benches, given: Held | None, *, can_install: bool) -> APIRouter:
    routes, installations, run = APIRouter(), Installations(benches), secrets.token_hex(8)
    encoder = benches.settings.encoder

    def on_loopback() -> None:
        if not can_install:
            raise HTTPException(
                403,
                "other machines can reach this workbench, so it downloads nothing; "
                "run `motjuste get` on its machine",
            )

    private = [Depends(on_loopback)]

    @routes.get("/api/pairs", response_model=schemas.Pairs)
    def pairs() -> Response:
        """The pairs that are ready, and how the workbench was started."""
        ready = dict.fromkeys([benches.first, *pairs_with_data()])
        return json_response(
            {
                "first": "_".join(benches.first),
                "is_named": benches.settings.is_named,
                "ready": [*map("_".join, ready)],
                "can_install": can_install,
                "run": run,
                "given": given and given.name,
            }
        )

    @routes.get("/api/pairs/{pair}", response_model=schemas.PairState)
    def state(pair: _Named) -> Response:
        """Whether a pair can be used, and how far its installation is."""
        job = installations.latest.get(pair)
        installation = job and asdict(job)  # It is read first, so the rest is never older.
        is_fixed, is_installed = benches.is_fixed(pair), pair in installed_pairs()
        # Looking for the encoder would prepare it a second time while it is being installed.
        is_settled = is_installed and not is_fixed and not (job and job.is_active)
        return json_response(
            {
                "has_data": pair in (benches.first, *pairs_with_data()),
                "can_open": benches.can_open(pair),
                "can_improve": not is_fixed and not is_installed,
                "can_add_encoder": is_settled and would_fetch_encoder(pair, encoder),
                "installation": installation,
            }
        )

    @routes.get("/api/pairs/{pair}/offers", response_model=schemas.Offers, dependencies=private)
    def on_offer(pair: _Named) -> Response:
        """The dictionaries that would be installed. This asks FreeDict for its list."""
        with noting([]) as notes:
            found = [
                {
                    "publisher": offer.publisher,
                    "languages": offer.languages,
                    "size": shown_size(offer.size) if offer.download else None,
                    "licence": offer.licence,
                    "credit": offer.credit,
                }
                for offer in offers(*pair)
            ]
        has_encoder = would_fetch_encoder(pair, encoder)
        return json_response({"dictionaries": found, "has_encoder": has_encoder, "notes": notes})

    @routes.post("/api/pairs/{pair}/install", response_model=Installation, dependencies=private)
    def start(pair: _Named, body: schemas.Order) -> Response:
        """Start to download and prepare them, as `motjuste get` does."""
        is_free = encoder is not False and not would_fetch_encoder(pair, None)
        job = installations.start(
            pair, encoder=body.encoder or is_free, dictionaries=not body.only_encoder
        )
        return json_response(asdict(job))

    @routes.delete("/api/pairs/{pair}/install", response_model=None, dependencies=private)
    def stop(pair: _Named) -> Response:
        """Stop that. What is already installed stays."""
        installations.stop(pair)
        return json_response(None)

    @routes.get("/api/languages", response_model=dict[str, str])
    def listed_languages() -> Response:
        """The codes of the languages that may have a dictionary, with some of their names."""
        return json_response(languages())

    @routes.post(
        "/api/language", response_model=schemas.Language, openapi_extra={"requestBody": BYTES}
    )
    async def language(
        request: Request, name: Annotated[str, Query(min_length=1, max_length=500)] = "the text"
    ) -> Response:
        """The language of a file, from its bytes, or null if it cannot be told."""
        found = await run_in_threadpool(file_language, Held(name, await request.body()))
        return json_response({"language": found})

    @routes.get("/api/given", response_class=Response, responses={200: BYTES})
    def given_file() -> Response:
        """The bytes of the file that the command line named."""
        if given is None:
            detail = "no file was given; start the workbench as `motjuste serve FILE`"
            return json_response({"detail": detail}, 404)
        return Response(given.content, media_type="application/octet-stream")

    return routes
