from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypedDict

import numpy as np
from numpy.typing import NDArray

_Column: TypeAlias = NDArray[np.float64]
_Path: TypeAlias = str | PathLike[str]
_Settings: TypeAlias = Sequence[tuple[str, str]]

VERSION: str

class _Outcome(TypedDict):
    failed: tuple[int, int, str, str | None] | None
    warnings: list[str]

class _Grid(TypedDict):
    name: str
    size: int
    is_from_old_datum: bool
    is_current: bool
    is_built_in: bool
    path: Path | None

class System:
    full_code: str | None
    frame: str
    epoch: float | None
    heights: tuple[str, str, bool] | None
    has_zone: bool
    code: str | None
    registered_name: str | None
    realisation: str | None
    unit: str | None
    definition: str | None
    is_auto: bool
    def __new__(cls, text: str) -> System: ...
    @staticmethod
    def load(text: str) -> System: ...
    def dump(self) -> str: ...
    def base(self) -> System: ...
    def base_with_heights(self) -> System: ...
    def in_metres(self) -> System: ...
    def to_proj_string(self) -> str | None: ...
    def to_wkt(self) -> str | None: ...
    def agrees_with(self, other: System) -> bool: ...

class Transform:
    converts_heights: bool
    accuracy: float | None
    def __new__(
        cls,
        source: System,
        to: System,
        settings: _Settings,
        grids: Mapping[str, bytes],
        built_in: Sequence[str],
        epoch_per_point: bool,
        /,
    ) -> Transform: ...
    def steps(self) -> list[str]: ...
    def remarks(self) -> list[tuple[bool, str]]: ...
    def point(
        self, a: object, b: object, height: object, swap_in: bool, swap_out: bool
    ) -> tuple[float, ...] | None: ...
    def columns(self, input: Sequence[_Column], output: Sequence[_Column]) -> _Outcome: ...
    def zoned(self, input: Sequence[_Column]) -> tuple[list[_Column], list[str | None], _Outcome]: ...
    def factors(
        self, input: Sequence[_Column], heights: _Column | None
    ) -> tuple[list[_Column], _Outcome]: ...

def convert_file(
    paths: Sequence[_Path],
    record: _Path | None,
    source: System | None,
    to: System,
    settings: _Settings,
    progress: Callable[[int, int | None], object] | None,
    /,
) -> tuple[System, str]: ...
def identify(
    unknown: tuple[_Path, _Settings] | tuple[_Column, _Column],
    near: Sequence[float] | None,
    state: str | None,
    county: str | None,
    with_2022: bool,
) -> str: ...
def emit(
    source: System, to: System, settings: _Settings, output: _Path | None, /
) -> tuple[bytes, bool, list[str]]: ...
def calibrate(
    inputs: Sequence[_Path],
    zone: System,
    source: System | None,
    settings: _Settings,
    output: _Path | None,
    report: _Path | None,
    /,
) -> tuple[System, str, str]: ...
def zones_2022(position: Sequence[float], height: float) -> str: ...
def grids(route: Sequence[System] | None, only: _Path | None, settings: _Settings) -> list[_Grid]: ...
def user_folder() -> Path | None: ...
def check_download(name: str, bytes: bytes, origin: str) -> None: ...
def zones(words: str, with_others: bool) -> str: ...
def locate(lat: float, lon: float) -> str | None: ...
def locate_many(
    lat: _Column, lon: _Column
) -> tuple[list[tuple[str, str, str, str | None, str | None, bool] | None], NDArray[np.uintp]]: ...
def line(
    system: System,
    settings: _Settings,
    start: Sequence[float],
    end: Sequence[float],
    on_grid: Sequence[bool] | None,
    height: float | None,
) -> str: ...
def tables(zone: str, is_second: bool) -> str: ...
