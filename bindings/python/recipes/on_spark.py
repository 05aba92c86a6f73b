"""Parquet to Parquet on Spark. It reads `x`, `y` and any `z`, and adds `lat`, `lon` and `height`."""

from collections.abc import Iterator

import pyarrow as pa
from pyspark.sql import SparkSession

from pystateplane import Transformer


def convert(spark: SparkSession, source: str, target: str, transformer: Transformer) -> None:
    frame = spark.read.parquet(source)
    inputs = ["x", "y", "z"] if "z" in frame.columns else ["x", "y"]
    outputs = ["lat", "lon", "height"][: len(inputs)]

    def add_degrees(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in batches:
            results = transformer.transform(*(batch[name] for name in inputs))
            yield pa.RecordBatch.from_arrays([*batch.columns, *results], [*batch.schema.names, *outputs])

    schema = frame.schema[:]
    for name in outputs:
        schema.add(name, "double")
    frame.mapInArrow(add_degrees, schema).write.parquet(target)
