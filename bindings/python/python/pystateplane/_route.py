"""One direction between two systems, with the grids that it was made with."""

import os
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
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
    """Once it has been pickled: the grids between realisations that its maker had."""

    def grids(self) -> list[tuple[str, int, bool, Path | None]]:
        return _native.grids([self.source._system, self.target._system], self.folder)

    def _optional_steps(self) -> set[str]:
        return {
            name for name, _, is_old, path in self.grids() if not is_old and (path or name in self.carried)
        }

    def _match_maker(self, wanted: set[str]) -> None:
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
            usable = {
                name: path for name, _, is_old, path in self.grids() if path and (is_old or name in wanted)
            }
            self.carried = {name: path.read_bytes() for name, path in usable.items()} | self.carried
            self.folder = os.devnull

    @cached_property
    def native(self) -> _native.Transform:
        if self.steps_found is not None:
            self._match_maker(self.steps_found)
        settings = self.settings + ([("grids", self.folder)] if self.folder else [])
        native = _native.Transform(self.source._system, self.target._system, settings, self.carried)
        self.steps_found, self._said = self._optional_steps(), set[str]()
        self.tell(native)
        return native

    def doubt(self, text: str) -> None:
        if self.strict:
            self.__dict__.pop("native", None)
            raise OptionError(f"{text}; `strict` makes this an error")
        warn(text)

    def tell(self, native: _native.Transform) -> None:
        """Gives each warning once."""
        for is_warning, text in native.remarks():
            if is_warning and text not in self._said:
                self.doubt(text)
                self._said.add(text)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name not in ("native", "_said")}
