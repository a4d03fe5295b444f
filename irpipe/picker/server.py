"""The picker's web server: on loopback only, behind a token in the path and a check of the Host header."""

import json
import secrets
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from irpipe.errors import InputError
from irpipe.picker.document import Change, checked, drawing_of, filmed_specimens, save
from irpipe.picker.reel import Reel

_STATIC = {path.name: path for path in (Path(__file__).parent / "static").iterdir()}
_TYPES = {".html": "text/html; charset=utf-8", ".js": "text/javascript", ".css": "text/css"}
_LARGEST_REQUEST = 1 << 20  # bytes
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Picker(ThreadingHTTPServer):
    def __init__(self, study: Path, port: int = 0) -> None:
        self.study = study / "study.yaml" if study.is_dir() else study
        self.reels = {}
        for name, entry in filmed_specimens(self.study).items():
            try:
                drawing_of(entry)
                self.reels[name] = Reel(entry["frames"], self.study.parent)
            except InputError as error:
                raise InputError(f"{self.study}, specimen '{name}': {error}") from None
        self.token = secrets.token_urlsafe(24)
        self.saving = threading.Lock()
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise InputError(f"--port {port}: {error.strerror}. Choose another, or leave the flag out.") from None

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/{self.token}/"

    def state(self) -> dict[str, Any]:
        entries = filmed_specimens(self.study)
        specimens = [
            {"name": name, "shape": reel.shape, "frames": reel.names, "drawing": drawing_of(entries[name]).plain()}
            for name, reel in self.reels.items()
            if name in entries
        ]
        return {"file": self.study.name, "specimens": specimens}


class _Handler(BaseHTTPRequestHandler):
    server: Picker
    timeout = 30

    def do_GET(self) -> None:
        self._answer()

    def do_POST(self) -> None:
        self._answer()

    def log_message(self, format: str, *args: Any) -> None:
        """Each line would show the token."""

    def _answer(self) -> None:
        url = urlsplit(self.path)
        token, _, route = url.path.removeprefix("/").partition("/")
        # The Host check stops a web page that points a name of its own at this machine.
        hosts = [f"{name}:{self.server.server_port}" for name in ("127.0.0.1", "localhost")]
        local = self.headers["Host"] in hosts and self.headers["Origin"] in (
            None,
            *(f"http://{host}" for host in hosts),
        )
        if not local or not secrets.compare_digest(token.encode(), self.server.token.encode()):
            self._send_json({"message": "Open the address that `irpipe pick` printed."}, HTTPStatus.FORBIDDEN)
            return
        try:
            self._route(route or "index.html", parse_qs(url.query, keep_blank_values=True))
        except (InputError, OSError) as error:
            self._send_json({"message": str(error)}, HTTPStatus.UNPROCESSABLE_ENTITY)
        except (LookupError, ValueError, RecursionError):
            self._send_json({"message": "The request is not one that the page makes."}, HTTPStatus.BAD_REQUEST)

    def _route(self, route: str, query: dict[str, list[str]]) -> None:
        if (self.command, route) == ("POST", "save"):
            length = int(self.headers["Content-Length"] or 0)
            if not 0 < length <= _LARGEST_REQUEST:
                raise ValueError(length)
            change = checked(Change, json.loads(self.rfile.read(length)))
            with self.server.saving:
                self._send_json({"message": save(self.server.study, change)})
        elif route == "study":
            self._send_json(self.server.state())
        elif route == "frame":
            image = self.server.reels[query["specimen"][0]].temperatures(int(query["index"][0]))
            self._send(image.tobytes(), "application/octet-stream")
        else:
            self._send(_STATIC[route].read_bytes(), _TYPES[_STATIC[route].suffix])

    def _send_json(self, content: Any, status: HTTPStatus = HTTPStatus.OK) -> None:
        self._send(json.dumps(content).encode(), "application/json", status)

    def _send(self, body: bytes, content_type: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        for name, value in (_HEADERS | {"Content-Type": content_type, "Content-Length": str(len(body))}).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
