"""The commands that run the service."""

import socket
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, nullcontext, suppress
from ipaddress import ip_address
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

if TYPE_CHECKING:
    from app.settings import Settings

EXAMPLE = Path("examples/request.json")
BAD_SETTING, UNAVAILABLE = 2, 1


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
) -> None:
    """Run the API and the planner's page; with no broker set, a worker too."""
    with _service_settings() as settings, ExitStack() as running:
        if not (settings.api_keys or settings.allow_unauthenticated or _is_loopback(host)):
            _fail(
                f"Anyone who can reach {host or 'this machine'} could use the service. Set CEDA_API_KEYS, "
                "or CEDA_ALLOW_UNAUTHENTICATED=true if something else guards it."
            )
        from app.api import server

        own_worker = _own_worker(settings) if settings.broker_url is None else nullcontext()

        def on_ready(url: str) -> None:
            running.enter_context(own_worker)
            typer.echo(_welcome(settings, url))

        server.serve(settings, host, port, on_ready)


def worker(
    concurrency: Annotated[int, typer.Option(min=1, max=256, help="How many solves to run at once.")] = 1,
    health_file: Annotated[
        Path | None,
        typer.Option(dir_okay=False, help="A file to touch after each sweep, for a health check."),
    ] = None,
) -> None:
    """Run a Celery worker, which solves and delivers webhooks."""
    with _service_settings() as settings:
        if settings.broker_url is None:
            _fail("Set CEDA_BROKER_URL. With no broker, `ceda serve` runs a worker of its own.")
        from worker.celery_app import run_celery_worker

        raise typer.Exit(run_celery_worker(settings, concurrency, health_file))


def migrate() -> None:
    """Create the database's tables, or bring them up to this version."""
    from app.store import Store

    with _service_settings() as settings, closing(Store(settings)) as store:
        typer.echo("The database was migrated." if store.migrate() else "The database is up to date.")


@contextmanager
def _service_settings() -> Iterator["Settings"]:
    """Starts the log, and turns what an operator can mend into a message and an exit code."""
    import logging

    from app.logs import configure_logging
    from app.settings import SettingsError, load_settings, misspelt_settings
    from app.store.errors import UnavailableError

    try:
        settings = load_settings()
        configure_logging(settings)
        for name, nearest in misspelt_settings().items():
            logging.getLogger(__name__).warning("%s is not a setting. Did you mean %s?", name, nearest)
        yield settings
    except SettingsError as error:
        _fail(str(error))
    except UnavailableError as error:
        _fail(f"{error} {error.__cause__ or ''}".strip(), UNAVAILABLE)


def _own_worker(settings: "Settings") -> AbstractContextManager[object]:
    """Migrates, and announces the worker ahead of its start, so that no reply says that there is none."""
    from app.store import Store
    from app.store.errors import CannotWriteError
    from app.store.rows import new_id
    from worker.supervisor import Supervisor

    worker_id = new_id()
    with closing(Store(settings)) as store:
        store.migrate()
        with suppress(CannotWriteError):  # What is stored can still be read, and `/readyz` tells the rest.
            store.workers.announce(worker_id, "starting")
    return Supervisor(worker_id)


def _is_loopback(host: str) -> bool:
    try:
        found = socket.getaddrinfo(host or None, 0, flags=socket.AI_PASSIVE)
    except (OSError, UnicodeError):
        _fail(f"--host: {host!r} is neither an address nor a name that resolves.")
    return all(ip_address(address[0]).is_loopback for *_, address in found)


def _welcome(settings: "Settings", url: str) -> str:
    lines = [f"Serving on {url}"]
    if settings.broker_url is not None:
        return lines[0]
    curl = 'curl -s -H "Authorization: Bearer $KEY"' if settings.api_keys else "curl -s"
    post = f"{curl} {url}/v1/solves -H 'Content-Type: application/json' -d"
    if EXAMPLE.is_file():
        example = f"{post} @{EXAMPLE.as_posix()}"
    else:
        example = f'echo "{{\\"problem\\": $({curl} {url}/v1/examples/floor)}}" | {post} @-'
    lines += [f"  Planner's page   {url}/", f"  API reference    {url}/docs"]
    if settings.database_url is None:
        lines.append(f"  Data             {settings.data_dir}")
    if settings.embedded and settings.webhook_secret is None:
        lines.append(f"  Webhook secret   {settings.secret_file}")
    return "\n".join([*lines, "Solve an example:", f"  {example}"])


def _fail(message: str, exit_code: int = BAD_SETTING) -> NoReturn:
    typer.echo(f"Error: {message}", err=True)
    raise typer.Exit(exit_code)
