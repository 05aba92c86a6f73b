"""Whole files, by the program's own engine."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from . import _native
from ._crs import CRS
from ._options import Path, settings, warn


@dataclass(frozen=True)
class Report:
    """What became of a file."""

    source: CRS
    reading: str
    """How its coordinates were read, in words."""
    rows: int
    failed: int
    warned: int
    blank: int
    notices: list[str]
    warnings: list[str]
    failures: list[str]
    """Why the first rows that failed did."""


def convert_file(
    input: Path,
    output: Path,
    source: Any = None,
    target: Any = None,
    *,
    progress: Callable[[int, int | None], object] | None = None,
    report: Path | None = None,
    **options: Any,
) -> Report:
    """Converts a file of any format that the program reads into the format that `output` names.

    The output is replaced whole or not at all. Every row comes out, and one that fails has empty results
    and gives a warning. `source` may be left out where the file names its system, or
    may only add heights or an epoch to that: `"+ellipsoid:m"`, `"@2026.5"`.

    Args:
        progress: Is told the bytes read and their total. Whatever it raises cancels the work.
        report: An HTML file for a printable record of the conversion.
        options: The program's, such as `columns="PNEZD"`, `factors=True` or `output_angles="dms"`.

    >>> from pathlib import Path
    >>> _ = Path("wells.csv").write_text("lat,lon\\n40.2645,-76.8837\\n")
    >>> convert_file("wells.csv", "grid.csv", "nad83", 2272, decimals=2).rows
    1
    >>> Path("grid.csv").read_text().split()
    ['lat,lon,x,y', '40.2645,-76.8837,2210253.78,340396.81']
    """
    if target is None:
        raise TypeError("convert_file() needs a target system; give target=")
    pairs = settings(**options)
    if isinstance(source, str) and source.startswith(("+", "@")) and "=" not in source:
        pairs.append(("from", source))
        source = None
    given = None if source is None else CRS(source)._system
    found, facts = _native.convert_file([input, output], report, given, CRS(target)._system, pairs, progress)
    outcome = Report(CRS(found), **json.loads(facts))
    for text in outcome.warnings:
        warn(text)
    if outcome.failed:
        warn(f"{outcome.failed} of {outcome.rows} rows failed; {outcome.failures[0]}")
    return outcome
