"""Naming a coordinate system."""

from __future__ import annotations

import math
import operator
import os
import re
from dataclasses import dataclass
from typing import Any

from . import _native
from .exceptions import CRSError


@dataclass(frozen=True)
class Axis:
    """One of a system's axes, as pyproj describes it."""

    name: str
    abbrev: str
    direction: str
    unit_name: str
    unit_conversion_factor: float
    """The metres or the radians in its unit."""


_UNITS = {
    None: ("degree", math.pi / 180),
    "m": ("metre", 1.0),
    "us-ft": ("US survey foot", 1200 / 3937),
    "intl-ft": ("foot", 0.3048),
}


def proj_string(parameters: dict[str, Any]) -> str:
    """Keywords as a PROJ string. One that is `True` is a flag, and one that is `False` is left out."""

    def word(key: str, value: Any) -> str:
        text = ",".join(map(str, value)) if isinstance(value, list | tuple) else value
        return f"+{key}" if value is True or value is None else f"+{key}={text}"

    return " ".join(word(key, value) for key, value in parameters.items() if value is not False)


def _as_text(system: Any) -> str:
    if isinstance(system, dict):
        return proj_string(system)
    if isinstance(system, tuple) and len(system) == 2:
        return f"{system[0]}:{system[1]}"
    if hasattr(system, "__index__"):
        return f"EPSG:{operator.index(system)}"
    text = os.fspath(system) if isinstance(system, os.PathLike) else system
    if not isinstance(text, str):
        raise CRSError(f"{system!r} names no system; give a name, a code, WKT, a PROJ string or a pyproj.CRS")
    return f"EPSG:{text}" if re.fullmatch(r"\d+(\+\d+)?", text) else text


def _spelled(system: Any) -> tuple[str, bool | None]:
    """Text for the library, and whether the northward axis is first if the object says."""
    if hasattr(system, "axis_info"):
        is_code = re.fullmatch(r"(?i)(epsg|esri):\d+(\+\d+)?", system.srs)
        return system.srs if is_code else system.to_wkt(), system.axis_info[0].direction == "north"
    text = _as_text(system)
    if re.match(r"\s*(\+\w+|proj=|init=)", text):
        without_axis, count = re.subn(r"\+?axis=neu\b", "", text)
        return without_axis, count > 0
    return text, False if re.search(r"(?i)CRS:?(84h?|83|27)$", text) else None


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
    return system.unit is None and (
        not wkt or re.search(r'AUTHORITY\["EPSG[^]]*\]\s*\]\s*$', wkt) is not None
    )


class CRS:
    """Latitude and longitude on a datum, or a zone in a unit.

    It takes any name that the program does, the path of a `.prj` or `.toml` file, WKT, a PROJ string or its
    keywords, an EPSG number or a `pyproj.CRS`.

    >>> CRS(2272)
    CRS('1983:pennsylvania_south:us-ft')
    >>> CRS("1983:3702:us-ft").to_epsg()
    2272
    """

    _system: _native.System
    _is_north_first: bool

    def __init__(self, system: Any = None, **parameters: Any) -> None:
        if parameters:
            system = f"{'' if system is None else _as_text(system)} {proj_string(parameters)}".strip()
        # A `Proj`, ours or pyproj's, stands for its system.
        system = getattr(system, "crs", system)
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

    from_string = from_wkt = from_proj4 = from_dict = from_user_input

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
        base = CRS(self._system.base())
        base._is_north_first = self._is_north_first or not self.is_geographic
        return base

    @property
    def epoch(self) -> float | None:
        """The date of its coordinates, as a decimal year, if it states one."""
        return self._system.epoch

    @property
    def heights(self) -> str | None:
        """Its height system, such as `navd88:us-ft`, if it states one."""
        if self._system.heights is None:
            return None
        reference, unit, is_depth = self._system.heights
        return f"{reference}{'-depth' if is_depth else ''}:{unit}"

    @property
    def axis_info(self) -> list[Axis]:
        """Its axes, in pyproj's order.

        >>> [(axis.direction, axis.unit_name) for axis in CRS("EPSG:2272+5703").axis_info]
        [('east', 'US survey foot'), ('north', 'US survey foot'), ('up', 'metre')]
        """
        east = ("Geodetic longitude", "Lon") if self.is_geographic else ("Easting", "X")
        north = ("Geodetic latitude", "Lat") if self.is_geographic else ("Northing", "Y")
        axes = [Axis(*east, "east", *_UNITS[self.unit]), Axis(*north, "north", *_UNITS[self.unit])]
        if self._is_north_first:
            axes.reverse()
        if self._system.heights:
            reference, unit, is_depth = self._system.heights
            upward = (
                ("Ellipsoidal height", "h") if reference == "ellipsoid" else ("Gravity-related height", "H")
            )
            axes.append(
                Axis("Depth", "D", "down", *_UNITS[unit]) if is_depth else Axis(*upward, "up", *_UNITS[unit])
            )
        return axes

    def to_string(self) -> str:
        """Its code, or else our name for it."""
        return self._system.full_code or str(self)

    def to_proj4(self) -> str:
        """Its horizontal part as a PROJ string, which has no realisation."""
        if (text := self._system.to_proj_string()) is None:
            raise CRSError(f"no PROJ string can say {self}; use `to_wkt`")
        return text

    def to_epsg(self) -> int | None:
        """The EPSG code that is exactly this system, or its horizontal part, if there is one."""
        authority, _, number = (self._system.full_code or "").partition(":")
        if "+" in number:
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
