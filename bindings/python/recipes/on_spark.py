"""Parquet to Parquet on Spark."""

from collections.abc import Iterator

import pyarrow as pa
from pyspark.sql import SparkSession

from pystateplane import Transformer


def convert(spark: SparkSession, source: str, target: str, transformer: Transformer) -> None:
    def add_degrees(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            lat, lon = transformer.transform(batch["x"], batch["y"])
            yield batch.append_column("lat", lat).append_column("lon", lon)

    frame = spark.read.parquet(source)
    schema = frame.schema[:].add("lat", "double").add("lon", "double")
    frame.mapInArrow(add_degrees, schema).write.parquet(target)
