"""Using a running server over HTTP, as a person's browser would."""

import json
import re
from http.cookiejar import CookieJar
from typing import Any
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from scripts.processes import PATIENCE_SECONDS, Process


def address_of(server: Process) -> str:
    """Waits until `pressureguard serve` or `demo` is ready."""
    return server.wait_for(r"(?s)(http://127\.0\.0\.1:\d+/).*Ctrl-C")[1]


def printed_sign_ins(demo: Process) -> dict[str, tuple[str, str]]:
    """E-mail address and password by role."""
    address_of(demo)
    rows = re.findall(r"(?m)^  (\w+) +(\S+@\S+) +(.+)$", demo.output)
    return {role: (email, password) for role, email, password in rows}


class Visitor:
    """An answer of 400 or above raises HTTPError."""

    def __init__(self, server: Process) -> None:
        self.address = address_of(server)
        self._cookies = CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self._cookies))

    def fetch(self, path: str, body: bytes | None = None, method: str | None = None, **headers: str) -> bytes:
        token = next((cookie.value or "" for cookie in self._cookies if cookie.name == "csrftoken"), "")
        headers = {"X-CSRFToken": token} | {name.replace("_", "-"): value for name, value in headers.items()}
        request = Request(urljoin(self.address, path), body, headers, method=method)
        with self._opener.open(request, timeout=PATIENCE_SECONDS) as answer:
            return bytes(answer.read())

    def page(self, path: str, language: str = "en") -> str:
        return self.fetch(path, accept_language=language).decode()

    def api(self, path: str, method: str = "GET", **values: Any) -> Any:
        body = json.dumps(values).encode() if values else None
        return json.loads(self.fetch(f"/api/v1/{path}", body, method, content_type="application/json"))

    def sign_in(self, email: str, password: str) -> str:
        """Gives the page that follows."""
        form = re.search(r'<form[^>]* action="([^"]*login[^"]*)"', self.page("/"))
        if form is None:
            raise LookupError("The home page did not lead to the sign-in form.")
        return self.fetch(form[1], urlencode({"login": email, "password": password}).encode()).decode()
