"""Converting columns of points along a route.

It is imported at the first array, so that a script of single points never waits for NumPy.
"""

import array
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._arrays import Columns, Doubles
from ._route import Route

_NONE = np.empty(0)


@dataclass
class Call:
    """One call's route and choices."""

    route: Route
    swap_in: bool
    swap_out: bool
    radians: bool
    raises: bool
    inplace: bool

    def _run(self, given: list[Doubles]) -> tuple[list[Doubles], list[str | None] | None, "_native._Outcome"]:
        if self.route.target._system.is_auto:
            return self.route.native.zoned(given)
        results = [np.empty_like(column) for column in given[:3]]
        return results, None, self.route.native.columns(given, results)

    def convert(self, xx: Any, yy: Any, zz: Any, tt: Any) -> tuple[Any, ...]:
        route, native, columns = self.route, self.route.native, Columns(xx, yy)
        heights = None if zz is None else columns.beside(zz, "heights")
        epochs = columns.beside(tt, "epochs").flat[0] if route.epoch_per_point else _NONE
        pair = columns.flat[::-1] if self.swap_in else columns.flat
        if self.radians and route.source.is_geographic:
            pair = [np.degrees(column) for column in pair]
        given = [*pair, heights.flat[0] if heights else _NONE, epochs]

        results, zones, outcome = self._run(given)
        if (
            outcome["failed"]
            and route.source.is_geographic
            and (is_past_180 := (pair[1] > 180) & (pair[1] <= 360)).any()
        ):
            given[1] = np.where(is_past_180, pair[1] - 360, pair[1])
            results, zones, outcome = self._run(given)
        if outcome["failed"] and self.raises:
            raise columns.failure(*outcome["failed"])
        for warning in outcome["warnings"]:
            route.warn_or_raise(warning)
        route.report_remarks(native)

        pair = results[1::-1] if self.swap_out else results[:2]
        if self.radians and route.target.is_geographic:
            pair = [np.radians(column) for column in pair]
        output = [self._result(columns, xx, pair[0]), self._result(columns, yy, pair[1])]
        if heights and native.converts_heights:
            output.append(self._result(heights, zz if np.ndim(zz) else xx, results[2], zz))
        elif heights:
            output.append(zz.copy() if isinstance(zz, np.ndarray) and not self.inplace else zz)
        if tt is not None:
            output.append(tt)
        if zones is not None:
            output.append(columns.like(xx, np.array(zones, object)))
        return tuple(output)

    def _result(self, columns: Columns, model: Any, results: Doubles, given: Any = None) -> Any:
        """A column of results as the kind of `model`, or in the column that was given."""
        given = model if given is None else given
        if self.inplace and isinstance(given, array.array) and given.typecode == "d":
            np.frombuffer(given)[:] = results
            return given
        if self.inplace and isinstance(given, np.ndarray) and given.dtype == float and given.flags.writeable:
            given[...] = columns.like(model, results)
            return given
        return columns.like(model, results)
