"""What can go wrong. A file that cannot be opened or written raises the usual `OSError`."""


class Error(RuntimeError):
    """The base of every error here."""


class CRSError(Error, ValueError):
    """A system is unknown, lacks its unit, or cannot be used in that way."""


class OptionError(Error, ValueError):
    """An argument is not valid, or does not go with the others."""


class GridError(Error):
    """A datum shift's grid is missing or damaged, or cannot be fetched."""


class FileError(Error):
    """A file is damaged, or cannot be read without a guess. Nothing was written."""


class PointError(Error, ValueError):
    """Points have no result."""

    count: int = 1
    """How many."""
    index: int | tuple[int, ...] | None = None
    """The position of the first in its array."""
    cause: str | None = None
    """Its likely cause, such as `AxesSwapped`, `LongitudeSign` or `WrongUnit`."""


class StatePlaneWarning(UserWarning):
    """A result may be wrong."""


ProjError = Error
"""The name that pyproj has for it."""
