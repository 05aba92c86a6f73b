"""Fetching grids: the only code here that uses the network."""

import os
import pathlib
import re
import time
from typing import Any

from . import _native
from ._crs import CRS
from ._options import Path
from .exceptions import GridError, OptionError

_TRIES = 3


def _without_password(url: str) -> str:
    return re.sub(r"(?<=://)[^/?#]*@", "", url)


def _download(url: str, size: int, timeout: float) -> bytes:
    import base64
    import http.client
    import ssl
    import urllib.parse
    import urllib.request

    context = ssl.create_default_context(
        cafile=os.getenv("SSL_CERT_FILE") or os.getenv("CURL_CA_BUNDLE") or None
    )
    request = urllib.request.Request(_without_password(url))
    if credentials := urllib.parse.urlsplit(url).netloc.rpartition("@")[0]:
        token = base64.b64encode(urllib.parse.unquote_to_bytes(credentials)).decode()
        request.add_unredirected_header("Authorization", f"Basic {token}")
    for attempt in range(_TRIES):
        try:
            with urllib.request.urlopen(request, timeout=timeout, context=context) as response:
                # One byte too many is enough to show that it is another file.
                content = bytes(response.read(size + 1))
                promised = int(response.headers.get("Content-Length") or size)
            if len(content) < min(size, promised):
                raise http.client.IncompleteRead(content, size - len(content))
            return content
        except (OSError, http.client.HTTPException) as error:
            reason = error
            if getattr(error, "code", 500) < 500 or attempt == _TRIES - 1:
                break
            time.sleep(0.4 * 2**attempt)
    raise GridError(f"cannot fetch {request.full_url}: {reason}; check the connection and `endpoint`")


def _is_published(name: str, path: pathlib.Path) -> bool:
    try:
        _native.check_download(name, path.read_bytes(), str(path))
    except GridError:
        return False
    return True


def fetch_grids(
    source: Any = None,
    target: Any = None,
    *,
    all: bool = False,
    grids: Path | None = None,
    endpoint: str | None = None,
    timeout: float = 60.0,
) -> list[pathlib.Path]:
    """Downloads the official files of a route, or those from the old datums, or `all` current ones.

    Only the older geoids and EGM2008 need this, since the current grids are built in. The files
    go into `grids`, or else PROJ's user folder, once they match their published SHA-256. `endpoint`
    is `PROJ_NETWORK_ENDPOINT`, or else PROJ's own. Gives the paths that it wrote.

    >>> fetch_grids("nad83", 2272)
    []
    """
    import tempfile

    if (source is None) != (target is None):
        raise OptionError("a route has two ends; give both `source` and `target`, or neither")
    route = None if source is None or all else [CRS(source)._system, CRS(target)._system]
    folder = pathlib.Path(grids) if grids else _native.user_folder()
    base = (endpoint or os.getenv("PROJ_NETWORK_ENDPOINT") or "https://cdn.proj.org").rstrip("/")
    written = []
    for grid in _native.grids(route, grids, []):
        name, size, found = grid["name"], grid["size"], grid["path"]
        is_wanted = route or grid["is_from_old_datum"] or (all and grid["is_current"])
        if not is_wanted or (found and _is_published(name, found)):
            continue
        if folder is None:
            raise OptionError("there is no user folder; name one with `grids`")
        if found and found != folder / name:
            raise GridError(f"{found} is not the published grid, and would hide a new one; remove it")
        content = _download(f"{base}/{name}", size, timeout)
        _native.check_download(name, content, _without_password(f"{base}/{name}"))
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            pathlib.Path(scratch, name).write_bytes(content)
            written.append(pathlib.Path(scratch, name).replace(folder / name))
    return written
