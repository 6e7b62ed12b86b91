"""The routes."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Annotated, Any

from fastapi import FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.concurrency import run_in_threadpool
from starlette.responses import FileResponse

from motjuste._version import __version__
from motjuste.core.errors import MotjusteError, StorageError
from motjuste.formats.documents.jsonl import format_record
from motjuste.web import schemas
from motjuste.web.guard import Guard
from motjuste.web.workbench import Workbench

STATIC = Path(__file__).parent / "static"
# Python would ask Windows' registry for these, which may be wrong.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_SUFFIXES = {"lucene": "lucene.txt", "hints": "hints.txt"}
_PROBLEMS: dict[int | str, dict[str, Any]] = {
    status: {"model": schemas.Problem, "description": description}
    for status, description in (
        (400, "The request or its Host is refused"),
        (403, "It came from another site"),
        (413, "It is too large"),
        (422, "It has the wrong shape"),
        (500, "The overrides file cannot be written"),
    )
}
_BYTES = {
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
}


def _json(value: Any, status: int = 200) -> Response:
    return Response(
        format_record(value).encode(errors="backslashreplace"),
        status,
        media_type="application/json",
    )


def _download(content: bytes, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, headers=headers, media_type="application/octet-stream")


def create_app(
    bench: Workbench, names: Collection[str] = (), *, any_address: bool = False
) -> FastAPI:
    # FastAPI's own documentation pages load from a CDN.
    app = FastAPI(
        title="motjuste", version=__version__, docs_url=None, redoc_url=None, responses=_PROBLEMS
    )
    app.add_middleware(Guard, names=names, any_address=any_address)
    files = {f"static/{path.name}": path for path in STATIC.iterdir()} | {"": STATIC / "index.html"}

    async def ask(call: Callable[..., Any], *arguments: Any, **settings: Any) -> Any:
        def locked() -> Any:
            with bench.lock:
                return call(*arguments, **settings)

        return await run_in_threadpool(locked)

    @app.exception_handler(MotjusteError)
    async def refused(request: Request, error: MotjusteError) -> Response:
        return _json({"detail": str(error)}, 500 if isinstance(error, StorageError) else 400)

    @app.exception_handler(RequestValidationError)
    async def malformed(request: Request, error: RequestValidationError) -> Response:
        faults = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        return _json({"detail": "; ".join(faults)}, 422)

    @app.get("/api/model", response_model=schemas.About)
    async def model() -> Response:
        """The model's languages and methods."""
        return _json(await ask(bench.about))

    @app.post("/api/select", response_model=list[schemas.Record])
    async def select(body: schemas.Selection) -> Response:
        """A record for each sentence, with a choice for each word that `words` names."""
        return _json(await ask(bench.select, **dict(body)))

    @app.post("/api/explain", response_model=schemas.Explanation)
    async def explain(body: schemas.Place) -> Response:
        """One word's choice with its reasons, and what each method says."""
        return _json(await ask(bench.explain, **dict(body)))

    @app.get("/api/word", response_model=schemas.WordPage)
    async def word(word: Annotated[str, Query(min_length=1, max_length=500)]) -> Response:
        """What the model has learnt about a word."""
        return _json(await ask(bench.word, word))

    @app.get("/api/overrides", response_model=list[schemas.StoredRule])
    async def overrides() -> Response:
        """The rules of the overrides file."""
        return _json(await ask(bench.rules))

    @app.post("/api/overrides", response_model=list[schemas.StoredRule])
    async def add_override(body: schemas.Rule) -> Response:
        """Add a rule at the end of the file. It applies at once."""
        return _json(await ask(bench.add, **dict(body)))

    @app.delete("/api/overrides", response_model=list[schemas.StoredRule])
    async def remove_override(rule: Annotated[schemas.Rule, Query()]) -> Response:
        """Remove the last rule that says this."""
        return _json(await ask(bench.remove, **dict(rule)))

    @app.post("/api/export/{kind}", response_class=Response, responses={200: _BYTES})
    async def export(kind: schemas.TextFormat, body: schemas.Text) -> Response:
        """The text with its choices, as `motjuste select --to` writes it."""
        content = await ask(bench.export_text, output=kind, **dict(body))
        return _download(content, f"glossed.{_SUFFIXES.get(kind, kind)}")

    @app.get("/api/lexicon/{kind}", response_class=Response, responses={200: _BYTES})
    async def lexicon(kind: schemas.ModelFormat) -> Response:
        """The model with its overrides, as `motjuste export --to` writes it."""
        return _download(await ask(bench.export_model, kind), f"lexicon.{kind}")

    @app.post("/api/decode", response_model=schemas.Decoded, openapi_extra={"requestBody": _BYTES})
    async def decode(request: Request, encoding: str | None = None) -> Response:
        """The text of a file, however it was saved."""
        return _json({"text": await ask(bench.decode, await request.body(), encoding)})

    @app.get("/", include_in_schema=False)
    @app.get("/static/{name}", include_in_schema=False)
    async def static(request: Request) -> Response:
        if (path := files.get(request.url.path[1:])) is None:
            return _json({"detail": "no such file"}, 404)
        return FileResponse(path, media_type=_TYPES[path.suffix])

    return app
