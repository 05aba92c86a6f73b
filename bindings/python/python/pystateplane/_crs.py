"""Naming a coordinate system."""

from __future__ import annotations

import operator
import os
import re
from typing import Any

from . import _native
from .exceptions import CRSError


def _spelled(system: Any) -> tuple[str, bool | None]:
    """Text for the library, and whether the northward axis is first if the object says."""
    if hasattr(system, "axis_info"):
        is_code = re.fullmatch(r"(?i)(epsg|esri):\d+", system.srs)
        return system.srs if is_code else system.to_wkt(), system.axis_info[0].direction == "north"
    if isinstance(system, dict) and list(system) == ["init"]:
        return system["init"], False
    if isinstance(system, tuple) and len(system) == 2:
        return f"{system[0]}:{system[1]}", None
    if hasattr(system, "__index__"):
        return f"EPSG:{operator.index(system)}", None
    text = os.fspath(system) if isinstance(system, os.PathLike) else system
    if isinstance(text, str) and (old_style := re.fullmatch(r"\s*\+?init=(\S+)\s*", text)):
        return old_style[1], False
    if not isinstance(text, str) or re.match(r"\s*\+?proj=", text):
        raise CRSError(f"{system!r} names no system; give a name, a code, WKT or a pyproj.CRS")
    return text, False if text.upper().endswith(("CRS84", "CRS83", "CRS27")) else None


def _is_north_first(system: _native.System) -> bool:
    wkt = system.definition or ""
    if axis := re.search(r'(?i)AXIS\[\s*"[^"]*"\s*,\s*(north|east)', wkt if system.unit is None else ""):
        return axis[1].lower() == "north"
    # A projection's own axes are its last two that are level.
    if (
        len(axes := re.findall(r'(?i)AXIS\[\s*"[^"]*"\s*,\s*(north|east)', wkt.rpartition("PARAMETER")[2]))
        == 2
    ):
        return bool(axes[0].lower() == "north")
    # WKT with neither axes nor a code, as in a .prj, has the longitude first.
    return system.unit is None and (not wkt or re.search(r"AUTHORITY\[[^]]*\]\s*\]\s*$", wkt) is not None)


class CRS:
    """Latitude and longitude on a datum, or a zone in a unit.

    It takes any name that the program does, the path of a `.prj` or `.toml` file, WKT, an EPSG number or a
    `pyproj.CRS`.

    >>> CRS(2272)
    CRS('1983:pennsylvania_south:us-ft')
    >>> CRS("1983:3702:us-ft").to_epsg()
    2272
    """

    _system: _native.System
    _is_north_first: bool

    def __init__(self, system: Any) -> None:
        if isinstance(system, CRS):
            self._system, self._is_north_first = system._system, system._is_north_first
            return
        text, is_north_first = (None, None) if isinstance(system, _native.System) else _spelled(system)
        self._system = system if text is None else _native.System(text)
        self._is_north_first = _is_north_first(self._system) if is_north_first is None else is_north_first

    @classmethod
    def from_user_input(cls, value: Any) -> CRS:
        """The same as the constructor."""
        return cls(value)

    from_string = from_wkt = from_user_input

    @classmethod
    def from_epsg(cls, code: int | str) -> CRS:
        """The system of an EPSG code."""
        return cls(f"EPSG:{code}")

    @property
    def name(self) -> str:
        """Its registered name, or else ours."""
        return self._system.registered_name or str(self)

    @property
    def unit(self) -> str | None:
        """`m`, `us-ft` or `intl-ft`; latitude and longitude have none."""
        return self._system.unit

    @property
    def is_geographic(self) -> bool:
        """Whether its coordinates are latitude and longitude."""
        return self.unit is None

    @property
    def is_projected(self) -> bool:
        """Whether its coordinates are lengths."""
        return self.unit is not None

    @property
    def geodetic_crs(self) -> CRS:
        """Latitude and longitude on its datum."""
        return CRS(self._system.base())

    def to_epsg(self) -> int | None:
        """The EPSG code that is exactly this system, if there is one."""
        authority, _, number = (self._system.code or "").partition(":")
        return int(number) if authority == "EPSG" else None

    def to_wkt(self) -> str:
        """The system as a `.prj` file has it."""
        if (wkt := self._system.to_wkt()) is None:
            raise CRSError(f"{self} is many systems; name one")
        return wkt

    def __eq__(self, other: object) -> bool:
        try:
            return self._system == CRS(other)._system
        except CRSError:
            return NotImplemented

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return str(self._system)

    def __repr__(self) -> str:
        return f"CRS({str(self)!r})"

    def __getstate__(self) -> tuple[str, bool]:
        return self._system.dump(), self._is_north_first

    def __setstate__(self, state: tuple[str, bool]) -> None:
        self._system, self._is_north_first = _native.System.load(state[0]), state[1]
