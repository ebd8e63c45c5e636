"""Running one of the core's filters on blocks, and putting its output together."""
from __future__ import annotations

import contextlib
import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Union

from ._block import Block, changed
from ._dataset import Array, Dataset
from ._filter import Filter, Listener
from ._threads import thread_count

Progress = Union[bool, Listener]


@dataclass(frozen=True, eq=False)
class Contents:
    """A data set whose leaves have shapes."""

    blocks: Sequence[Block]
    fields: Sequence[Array] = ()
    time: float = math.nan
    version: int = 0  # see Dataset

    @classmethod
    def of(cls, data: Dataset) -> Contents:
        return cls([Block.of(leaf) for leaf in data.leaves], data.fields, data.time)

    def dataset(self) -> Dataset:
        return Dataset([block.leaf for block in self.blocks], list(self.fields), self.time,
                       self.version)

    def with_changes(self, changes: Dataset) -> Contents:
        blocks = [block.with_changes(leaf) for block, leaf in zip(self.blocks, changes.leaves)]
        return Contents(blocks, changed(self.fields, changes.fields),
                        self.time if math.isnan(changes.time) else changes.time)


def _print_progress(fraction: float) -> None:
    print(f"\r{fraction:4.0%}", end="", file=sys.stderr, flush=True)


@contextlib.contextmanager
def reporting(progress: Progress) -> Iterator[Listener | None]:
    """Gives a filter's progress function. What the caller sees never falls, and ends with 1."""
    if not progress:
        yield None
        return
    report = progress if callable(progress) else _print_progress
    reached = 0.0

    def advance(fraction: float) -> Any:
        nonlocal reached
        reached = max(reached, fraction)
        return report(reached)

    try:
        yield advance
        report(1.0)
    finally:
        if not callable(progress):
            print(file=sys.stderr)


def run_once(target: Filter, inputs: Sequence[Contents], time: float,
             progress: Listener | None) -> list[Contents] | None:
    """Its whole outputs, or None if it needs its inputs at another time first."""
    target.threads, target.progress = thread_count(), progress
    outputs = target.run([given.dataset() for given in inputs], time)
    if outputs is None:
        return None
    return [Contents.of(output) if outline.copy_of is None
            else inputs[outline.copy_of].with_changes(output)
            for outline, output in zip(target.outline(), outputs)]


def run(target: Filter, inputs: Sequence[Contents] = (), progress: Progress = False,
        time: float = math.nan) -> list[Contents]:
    """For a filter that needs no second snapshot."""
    with reporting(progress) as report:
        outputs = run_once(target, inputs, time, report)
    assert outputs is not None
    return outputs
