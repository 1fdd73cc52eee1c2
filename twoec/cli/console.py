"""What the commands share: notices and progress on standard error, and results on standard output."""

from __future__ import annotations

import io
import json
import os
import signal
import sys
import textwrap
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent import futures
from typing import TYPE_CHECKING, Any, TypeVar

from twoec.totals import plain_number

if TYPE_CHECKING:
    from twoec.solvers.base import Control

_Result = TypeVar("_Result")
WIDTH = 100
_TOTALS = ("weight", "lower_bound", "best_bound")
"""Unlike times and ratios, these are printed in full."""
_interrupted = threading.Event()
_CONTROL_CHARACTERS = {code: repr(chr(code))[1:-1] for code in (*range(9), *range(11, 32), *range(127, 160))}


def printable(text: str) -> str:
    """A label must not be able to steer the terminal."""
    return text.translate(_CONTROL_CHARACTERS)


def _wrapped(text: str, indent: int = 0) -> str:
    """A word is never split, so that a file's name or an option can be copied."""
    wrapper = textwrap.TextWrapper(
        WIDTH, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(map(wrapper.fill, printable(text).split("\n")))


def say(text: str) -> None:
    print(_wrapped(text))


def notice(text: str) -> None:
    print(_wrapped(text), file=sys.stderr)


def with_progress(title: str, work: Callable[[Control], _Result]) -> _Result:
    """Shows a bar on a terminal. Ctrl+C asks the work to stop with what it has, and a second one exits."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    from twoec.solvers.base import Control

    control = Control()
    columns = (
        TextColumn(title, markup=False),
        BarColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())

    def interrupt(*_: object) -> None:
        if _interrupted.is_set():
            bar.stop()
            # No file is written while work runs, and a kernel cannot be made to return.
            os._exit(130)
        _interrupted.set()
        control.cancel()
        notice("Stopping with the best result so far. Press Ctrl+C again to quit at once.")

    if _interrupted.is_set():
        control.cancel()
    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        with futures.ThreadPoolExecutor(1) as pool, bar:
            running, task = pool.submit(work, control), bar.add_task("", total=1)
            while not futures.wait([running], timeout=0.1).done:
                bar.update(task, completed=control.fraction, description=control.message)
    finally:
        signal.signal(signal.SIGINT, usual)
    return running.result()


def was_interrupted() -> bool:
    return _interrupted.is_set()


def attributes(result: object, *names: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in names}


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=1))


def _cell(value: Any, name: str) -> str:
    if name in _TOTALS and isinstance(value, float):
        return plain_number(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return (
            f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}" if abs(value) >= 1 else f"{value:.3g}"
        )
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else printable(str(value))


def print_fields(fields: Mapping[str, Any]) -> None:
    width = max(map(len, fields))
    for name, value in fields.items():
        print(_wrapped(f"{name.replace('_', ' '):{width}}  {_cell(value, name)}", width + 2))


def print_table(rows: Sequence[Mapping[str, Any]]) -> None:
    """Columns that are empty throughout are left out. Headings and texts wrap to fit, and nothing is cut."""
    from rich.console import Console
    from rich.table import Table

    columns = {
        name: [_cell(row.get(name), name) for row in rows]
        for name in dict.fromkeys(key for row in rows for key in row)
        if any(row.get(name) not in (None, "") for row in rows)
    }
    is_wide = sum(max(map(len, [name, *cells])) + 2 for name, cells in columns.items()) - 2 > WIDTH
    table, least = Table(box=None, pad_edge=False), -2
    for name, cells in columns.items():
        is_text = any(isinstance(row.get(name), str) for row in rows) and not cells[0].endswith("%")
        narrow = max(map(len, [*name.split("_"), *([] if is_text else cells)]))
        least += narrow + 2
        table.add_column(
            name.replace("_", " "),
            justify="left" if is_text else "right",
            overflow="fold",
            width=narrow if is_wide and not is_text else None,
        )
    for line in zip(*columns.values(), strict=True):
        table.add_row(*line)
    # Rich answers a closed pipe by exiting with status 1, so it does not do the printing.
    page = io.StringIO()
    Console(file=page, width=max(WIDTH, least), markup=False, emoji=False, highlight=False).print(table)
    print("\n".join(map(str.rstrip, page.getvalue().splitlines())))
