"""A survey's values as the JSON that the store and archives hold."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from functools import cache
from types import NoneType
from typing import TYPE_CHECKING, Any, TypeVar

from paneprobe.errors import InputError
from paneprobe.measurement.findings import Finding
from paneprobe.measurement.samples import Sample

if TYPE_CHECKING:
    from pydantic import TypeAdapter

T = TypeVar("T")

# The order is part of both formats, and is that of Sample's fields.
SAMPLE_COLUMNS = (
    "seconds", "t1", "t2", "t3", "t4", "wind", "t_radiant", "rh", "lux", "flux", "wall_time",
    "events",
)  # fmt: skip
SampleRow = tuple[Any, ...]


def encode(value: object) -> str:
    return json.dumps(value, default=_as_json, separators=(",", ":"))


def _as_json(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    return value.item() if hasattr(value, "item") else asdict(value)  # .item(): a NumPy scalar


def decode(kind: type[T], text: str | bytes) -> T:
    """Rebuild a value, checking every field. A field that the text lacks takes its default."""
    from pydantic import ValidationError

    try:
        value: T = _adapter(kind).validate_json(text)  # type: ignore[arg-type]
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"])) or "document"
        raise InputError(f"{place}: {first['msg'].removeprefix('Value error, ')}") from error
    return value


@cache
def _adapter(kind: Any) -> "TypeAdapter[Any]":
    from pydantic import TypeAdapter

    return TypeAdapter(kind)


def sample_to_row(s: Sample) -> SampleRow:
    events = encode(s.events) if s.events else None
    readings = (s.t1, s.t2, s.t3, s.t4, s.wind, s.t_radiant, s.rh, s.lux, s.flux)
    return (s.seconds, *readings, s.wall_time, events)


def rows_to_samples(rows: Sequence[SampleRow]) -> list[Sample]:
    if not {type(value) for row in rows for value in row[:-1]} <= {float, NoneType}:
        raise InputError("a reading is not a number")
    return [_sample(row) for row in rows]


def _sample(row: SampleRow) -> Sample:
    values: SampleRow = (*row[:-1], decode(tuple[Finding, ...], row[-1]) if row[-1] else ())
    return Sample(*values)
