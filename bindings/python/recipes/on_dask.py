"""Parquet to Parquet on a Dask cluster. It reads `x`, `y` and any `z`, and adds `lat`, `lon` and `height`."""

import dask.dataframe as dd
import pandas as pd

from pystateplane import Transformer


def convert(source: str, target: str, transformer: Transformer) -> None:
    def add_degrees(part: pd.DataFrame) -> pd.DataFrame:
        if "z" in part:
            lat, lon, height = transformer.transform(part["x"], part["y"], part["z"])
            return part.assign(lat=lat, lon=lon, height=height)
        lat, lon = transformer.transform(part["x"], part["y"])
        return part.assign(lat=lat, lon=lon)

    frame = dd.read_parquet(source)
    frame.map_partitions(add_degrees, meta=add_degrees(frame._meta)).to_parquet(target)
