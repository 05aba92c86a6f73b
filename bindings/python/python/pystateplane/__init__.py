"""US State Plane coordinates, with datum shifts, heights and epochs.

>>> from pystateplane import Transformer
>>> x, y = Transformer("nad83", "EPSG:2272").transform(40.2645, -76.8837)
>>> round(x, 2), round(y, 2)
(2210253.78, 340396.81)
"""

from ._calibrate import Calibration, calibrate
from ._crs import CRS, Axis
from ._emit import emit
from ._files import Report, convert_file
from ._geopandas import to_crs
from ._grids import fetch_grids
from ._identify import Candidate, identify
from ._native import VERSION
from ._pyproj import Factors, Proj, itransform, transform
from ._surveying import Line, factors, line, tables
from ._transformer import Transformer
from ._zones import Place, Zone, Zone2022, locate, zones, zones_2022
from .enums import TransformDirection
from .exceptions import CRSError, Error, FileError, GridError, OptionError, PointError, StatePlaneWarning

__version__ = VERSION

__all__ = [
    "CRS",
    "Axis",
    "CRSError",
    "Calibration",
    "Candidate",
    "Error",
    "Factors",
    "FileError",
    "GridError",
    "Line",
    "OptionError",
    "Place",
    "PointError",
    "Proj",
    "Report",
    "StatePlaneWarning",
    "TransformDirection",
    "Transformer",
    "Zone",
    "Zone2022",
    "calibrate",
    "convert_file",
    "emit",
    "factors",
    "fetch_grids",
    "identify",
    "itransform",
    "line",
    "locate",
    "tables",
    "to_crs",
    "transform",
    "zones",
    "zones_2022",
]
