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
    built_in: set[str] | None = None
    """The grids of which the original took the built-in copy. The first pickles do not say."""

    def grids(self) -> list[_native._Grid]:
        """The grids that it needs and does not carry."""
        needed = _native.grids([self.source._system, self.target._system], self.folder, self.settings)
        return [grid for grid in needed if grid["name"] not in self.carried]

    def files(self) -> list[_native._Grid]:
        """Those that it does not take from the built-in data."""
        return [grid for grid in self.grids() if grid["name"] not in (self.built_in or ())]

    def _record_grids(self) -> None:
        self.built_in = {grid["name"] for grid in self.grids() if grid["is_built_in"]}
        found = (grid for grid in self.grids() if grid["path"] or grid["is_built_in"])
        self.steps_found = {grid["name"] for grid in found if not grid["is_from_old_datum"]}

    def _match_original_grids(self, steps: set[str]) -> None:
        """Takes the grids that the original took, each of the same kind, so that the results are the same."""

        def was_taken(grid: _native._Grid) -> bool:
            return grid["is_from_old_datum"] or grid["name"] in steps

        if self.folder and not os.path.isdir(self.folder):
            self.folder = None
        if self.built_in is None:
            self.built_in = {grid["name"] for grid in self.grids() if grid["is_built_in"] and was_taken(grid)}
        files = self.files()
        if missing := [grid["name"] for grid in files if grid["name"] in steps and not grid["path"]]:
            raise GridError(
                f"this transformer was made with the file {', '.join(missing)}, which this machine lacks; "
                "send `transformer.with_grids()`, or call `fetch_grids(source, target)` here"
            )
        if any(grid["is_built_in"] or (grid["path"] and not was_taken(grid)) for grid in files):
            taken = (grid for grid in files if was_taken(grid))
            self.carried = self.carried | {
                grid["name"]: grid["path"].read_bytes() for grid in taken if grid["path"]
            }
            self.folder = os.devnull

    @cached_property
    def native(self) -> _native.Transform:
        if self.steps_found is None:
            self._record_grids()
        else:
            self._match_original_grids(self.steps_found)
        settings = self.settings + ([("grids", self.folder)] if self.folder else [])
        source = self.source._system
        target = self.target._system
        built_in = sorted(self.built_in or ())
        native = _native.Transform(source, target, settings, self.carried, built_in, self.epoch_per_point)
        self._warned = set[str]()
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
