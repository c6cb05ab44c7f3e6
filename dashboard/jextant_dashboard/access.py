"""Authenticates requests, and sets the security headers of responses."""

import hmac
import ipaddress
import re
from dataclasses import dataclass, field

from flask import Flask, Response, request

from jextant_bytecode.errors import InputError

_TOKEN = re.compile(r"[A-Za-z0-9._~+/=-]{16,}")
_HOST = re.compile(r"(?:\[([0-9A-Fa-f:.]+)\]|([^:\[\]]+))(?::[0-9]{1,5})?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self';"
    " frame-ancestors 'none'; object-src 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


@dataclass(frozen=True)
class AccessPolicy:
    """The address to listen on. With a `token`, every request must carry it."""

    host: str = "127.0.0.1"
    token: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if self.token is not None and not _TOKEN.fullmatch(self.token):
            raise InputError(
                "the token must have 16 or more letters, digits or any of ._~+/=-,"
                " as does the output of `openssl rand -hex 16`"
            )
        if self.token is None and not is_loopback(self.host):
            raise InputError(
                f"--host {self.host}: other machines may reach that address, so it needs a token;"
                " give --token-file, or set JEXTANT_TOKEN"
            )

    def protect(self, app: Flask) -> None:
        app.before_request(self._refusal)
        app.after_request(_with_headers)

    def _refusal(self) -> Response | None:
        if self.token is None:
            # A web page can point its own name at 127.0.0.1, but cannot change the Host header.
            named = _HOST.fullmatch(request.headers.get("Host", ""))
            if not named or not is_loopback(named[1] or named[2]):
                return _text("Only localhost may be named in the Host header.", 403)
        elif not hmac.compare_digest(_offered().encode(errors="replace"), self.token.encode()):
            refusal = _text("Give the token as a bearer token, or as any user's password.", 401)
            refusal.headers["WWW-Authenticate"] = 'Basic realm="jextant"'
            return refusal
        return None


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _offered() -> str:
    given = request.authorization
    if given is None or given.type not in ("basic", "bearer"):
        return ""
    return (given.password if given.type == "basic" else given.token) or ""


def _text(message: str, status: int) -> Response:
    return Response(message + "\n", status, mimetype="text/plain")


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")
    return response
