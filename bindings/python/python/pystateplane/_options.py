"""Keyword arguments as the library's options, and its warnings as Python's."""

import os
import sys
import warnings
from typing import Literal

from .exceptions import OptionError, StatePlaneWarning

Errors = Literal["raise", "coerce"]
Path = str | os.PathLike[str]


def settings(**options: object) -> list[tuple[str, str]]:
    def text(value: object) -> str:
        if isinstance(value, list | tuple):
            return ",".join(map(str, value))
        return str(value).lower() if isinstance(value, bool) else str(value)

    return [(name.replace("_", "-"), text(value)) for name, value in options.items() if value is not None]


def raises(errors: str) -> bool:
    if errors not in ("raise", "coerce"):
        raise OptionError(f"errors cannot be {errors!r}; give 'raise' or 'coerce'")
    return errors == "raise"


def warn(text: str) -> None:
    """Points at the caller's line, however deep in the package it is raised."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in (__package__, "functools"):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, StatePlaneWarning, stacklevel=level)
