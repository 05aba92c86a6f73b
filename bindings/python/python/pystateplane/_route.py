"""One direction between two systems, with the grids that it was made with."""

from __future__ import annotations

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from . import _native
from ._crs import CRS
from ._options import warn
from .exceptions import GridError, OptionError


@dataclass
class Route:
    source: CRS
    target: CRS
    settings: list[tuple[str, str]]
    strict: bool
    folder: str | None
    carried: dict[str, bytes] = field(default_factory=dict)
    steps_found: set[str] | None = None
    """Once it has been pickled: the grids that the original had, of those that a route can do without."""
    epoch_per_point: bool = False

    def grids(self) -> list[_native._Grid]:
        return _native.grids([self.source._system, self.target._system], self.folder, self.settings)

    def _optional_steps(self) -> set[str]:
        found = (grid for grid in self.grids() if grid["path"] or grid["name"] in self.carried)
        return {grid["name"] for grid in found if not grid["is_from_old_datum"]}

    def _match_original_grids(self, wanted: set[str]) -> None:
        """A realisation's step is left out if its grid is missing, so both machines must have the same."""
        if self.folder and not os.path.isdir(self.folder):
            self.folder = None
        found = self._optional_steps()
        if missing := ", ".join(sorted(wanted - found)):
            raise GridError(
                f"this transformer was made with {missing}, which this machine lacks; "
                "send `transformer.with_grids()`, or call `fetch_grids(source, target)` here"
            )
        if found != wanted:
            usable = (grid for grid in self.grids() if grid["is_from_old_datum"] or grid["name"] in wanted)
            self.carried = {
                grid["name"]: grid["path"].read_bytes() for grid in usable if grid["path"]
            } | self.carried
            self.folder = os.devnull

    @cached_property
    def native(self) -> _native.Transform:
        if self.steps_found is not None:
            self._match_original_grids(self.steps_found)
        settings = self.settings + ([("grids", self.folder)] if self.folder else [])
        source, target = self.source._system, self.target._system
        native = _native.Transform(source, target, settings, self.carried, self.epoch_per_point)
        self.steps_found, self._warned = self._optional_steps(), set[str]()
        # Without a zone, only the points say which region's warnings apply.
        if source.has_zone or target.has_zone:
            self.report_remarks(native)
        return native

    @cached_property
    def dated(self) -> Route:
        """The same for points that have their own epochs."""
        return replace(self, epoch_per_point=True)

    def warn_or_raise(self, text: str) -> None:
        if self.strict:
            self.__dict__.pop("native", None)
            raise OptionError(f"{text}; `strict` makes this an error")
        warn(text)

    def report_remarks(self, native: _native.Transform) -> None:
        """Gives each warning once."""
        for is_warning, text in native.remarks():
            if is_warning and text not in self._warned:
                self.warn_or_raise(text)
                self._warned.add(text)

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: value for name, value in vars(self).items() if name not in ("native", "dated", "_warned")
        }
