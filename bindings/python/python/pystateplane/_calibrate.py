"""Fitting a site's own grid to control."""

import json
import pathlib
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._crs import CRS
from ._options import Path, settings, warn


@dataclass(frozen=True)
class Calibration:
    """A site's grid, fitted to control. Lengths are in the site's unit."""

    crs: CRS
    """The site's system, for a `Transformer` or `convert_file`."""
    zone: str
    unit: str
    rotation: float
    """The degrees to add to a grid azimuth."""
    rotation_dms: str
    scale: float
    scale_ppm: float
    predicted_scale_ppm: float
    """What the combined factor predicts for a site whose distances are those on the ground."""
    rms: float
    vertical_offset: float | None
    slopes: list[float] | None
    vertical_rms: float | None
    points: list[dict[str, Any]] = field(repr=False)
    """Each point's name, role, coordinates and residuals, ready for a DataFrame."""
    definition: str = field(repr=False)
    """The text of the definition file."""
    text: str = field(repr=False)
    notices: list[str]
    warnings: list[str]

    def __str__(self) -> str:
        return self.text


def calibrate(
    control: Path,
    site: Path,
    zone: Any,
    *,
    source: Any = None,
    output: Path | None = None,
    report: Path | None = None,
    **options: Any,
) -> Calibration:
    """Fits a translation, a rotation and a scale to the points that two files have under the same names.

    Args:
        source: The control's system, if it is not the zone and the file does not name it.
        output: The definition file to write.
        report: An HTML file for a printable record.
        options: The program's, such as `scale="combined"`, `vertical="plane"` or `check=["104"]`.

    >>> from pathlib import Path
    >>> _ = Path("marks.csv").write_text("name,x,y\\nA,2210000,340000\\nB,2210600,340800\\nC,2209200,340600")
    >>> _ = Path("site.csv").write_text("name,x,y\\nA,5000,5000\\nB,5000,6000\\nC,4000,5000")
    >>> round(calibrate("marks.csv", "site.csv", 6565).rotation, 4)
    -36.8699
    """
    if output is not None:
        options.setdefault("name", pathlib.Path(output).stem)
    given = None if source is None else CRS(source)._system
    system, fit, rest = _native.calibrate(
        [control, site], CRS(zone)._system, given, settings(**options), output, report
    )
    calibration = Calibration(CRS(system), **json.loads(fit), **json.loads(rest))
    for text in calibration.warnings:
        warn(text)
    return calibration
