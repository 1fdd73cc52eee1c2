"""Every request passes here before Streamlit sees it: a foreign one is refused, and an old link is sent on."""

import asyncio
import ipaddress
import re
from concurrent.futures import Future
from contextlib import suppress
from urllib.parse import urlencode, urlsplit

import streamlit as st
from starlette import requests, responses, types, websockets

from twoec.errors import GraphError

PUBLIC_HOSTS: list[str] = []
"""The names under which a proxy serves the app."""
EVENT_LOOP: Future[asyncio.AbstractEventLoop] = Future()
"""The server's event loop, once it runs."""
_MIGRATIONS = {
    ("explore", "Check my answer"): ("debug", "Check my answer"),
    ("explore", "Challenge"): ("walkthrough", "Challenge"),
    ("explore", None): ("inspection", "Questions"),
    ("hunt", None): ("debug", "Hunt"),
    ("benchmarks", None): ("compare", "Benchmarks"),
}
"""From a route of version 1 and its `question`, to today's page and section. None stands for any other question."""
_REFUSAL = "twoec does not answer to this name. Open it as localhost, or start it with --public-host NAME."


def host_name(text: str) -> str:
    if not re.fullmatch(r"[\w-]+(\.[\w-]+)*", text, re.ASCII):
        raise GraphError(f"--public-host takes a bare name, such as graphs.example.org, not {text!r}.")
    return text.lower()


def is_loopback(name: str | None) -> bool:
    with suppress(ValueError):
        return name == "localhost" or ipaddress.ip_address(name or "").is_loopback
    return False


def _is_welcome(host: str, origin: str | None) -> bool:
    try:
        name, source = urlsplit(f"//{host}").hostname, urlsplit(f"//{host}" if origin is None else origin)
    except ValueError:
        return False
    # A web page can point its own name at 127.0.0.1, and its requests then differ from ours only in their Host.
    if is_loopback(st.get_option("server.address")) and not (is_loopback(name) or name in PUBLIC_HOSTS):
        return False
    # Before Streamlit refuses a foreign Origin, it asks an outside service for this computer's address.
    return source.netloc == host or (source.scheme in ("http", "https") and source.hostname in PUBLIC_HOSTS)


def migrated(route: str, link: dict[str, str]) -> str | None:
    """A link of version 1 as a relative address of version 2. None for any other request."""
    if moved := _MIGRATIONS.get((route, link.get("question"))) or _MIGRATIONS.get((route, None)):
        return f"./{moved[0]}#{urlencode({**link, 'section': moved[1]})}"
    return f"./{route}#{urlencode(link)}" if "g" in link else None


def guarded(app: types.ASGIApp) -> types.ASGIApp:
    async def answer(scope: types.Scope, receive: types.Receive, send: types.Send) -> None:
        reply = app
        if scope["type"] == "lifespan":
            EVENT_LOOP.set_result(asyncio.get_running_loop())
        else:
            request, is_http = requests.HTTPConnection(scope), scope["type"] == "http"
            if not _is_welcome(request.headers.get("host", ""), request.headers.get("origin")):
                reply = responses.PlainTextResponse(_REFUSAL, 403) if is_http else websockets.WebSocketClose()
            elif is_http and (link := migrated(scope["path"].rpartition("/")[2], dict(request.query_params))):
                reply = responses.RedirectResponse(link)
        await reply(scope, receive, send)

    return answer
