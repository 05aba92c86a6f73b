"""The choices that pyproj's calls take."""

from enum import Enum


class TransformDirection(Enum):
    """Which way a transformer runs. The names serve as strings too, in any case."""

    FORWARD = "FORWARD"
    INVERSE = "INVERSE"
    IDENT = "IDENT"
