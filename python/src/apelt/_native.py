"""Calls of the verbs that apelt.h describes."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from apelt._errors import ApeltError, DataError, FileError, OptionError
from apelt._worker import Answer, Floats, Worker, aside, borrowed

VALUES, NUMBERS, TIMES, LABELS, CLASSES, FLAGS = range(6)
_ERRORS: dict[int, type[Exception]] = {1: OptionError, 2: DataError, 3: FileError, 4: MemoryError}

Pairs = list[tuple[str, str]]
Arrays = dict[str, NDArray[Any]]


class Column(NamedTuple):
    """A column whose arrays are contiguous."""

    name: str
    kind: int
    values: Floats
    offsets: Floats | None = None
    labels: Sequence[str] = ()
    zone: Any = None


class Reply(NamedTuple):
    json: Any
    documents: list[bytes]
    columns: Arrays


def call(verb: str, options: Sequence[tuple[str, str]] = (), columns: Sequence[Column] = ()) -> Reply:
    message = _message(verb, options, columns)
    with borrowed() as worker:
        answer = aside(lambda: worker.ask(*message))
    return _reply(answer)


def call_on(worker: Worker, verb: str, options: Sequence[tuple[str, str]], columns: Sequence[Column] = ()) -> Reply:
    return _reply(worker.ask(*_message(verb, options, columns)))


def _message(
    verb: str, options: Sequence[tuple[str, str]], columns: Sequence[Column]
) -> tuple[dict[str, Any], list[Floats]]:
    rows = len(columns[0].values) if columns else 0
    for column in columns:
        if len(column.values) != rows:
            raise DataError(f"{column.name!r} has {len(column.values)} rows, but {columns[0].name!r} has {rows}.")
    try:
        folder = os.getcwd()
    except FileNotFoundError:
        folder = ""
    head = {
        "verb": verb,
        "folder": folder,
        "options": [word for pair in options for word in pair],
        "rows": rows,
        "columns": [
            {"name": one.name, "kind": one.kind, "offsets": one.offsets is not None, "labels": one.labels}
            for one in columns
        ],
    }
    return head, [part for one in columns for part in (one.values, one.offsets) if part is not None]


def _reply(answer: Answer) -> Reply:
    text, status = answer.texts[0].decode(errors="replace"), answer.head["status"]
    if status:
        note = " Rows count from 1 here." if re.search(r"\brow \d", text) else ""
        raise _ERRORS.get(status, ApeltError)(text + note)
    fields = json.loads(text)
    sent = zip(fields.get("columns", ()), answer.numbers, answer.head["rows"], strict=True)
    return Reply(fields, answer.texts[1:], {column["name"]: _cells(column, *rest) for column, *rest in sent})


def _cells(column: Any, numbers: Floats, rows: int) -> NDArray[Any]:
    """Fewer numbers than rows are the value and the length of each run."""
    cells: NDArray[Any] = numbers if len(numbers) == rows else numbers[::2]
    if column["kind"] == "labels":
        cells = np.array([*column["labels"], None])[np.nan_to_num(cells, nan=-1).astype(np.intp)]
    elif column["kind"] == "flags":
        cells = cells == 1
    return cells if len(numbers) == rows else np.repeat(cells, numbers[1::2].astype(np.intp))
