"""Waiting for the library: limits, progress and Ctrl-C."""

from __future__ import annotations

import numbers
import time
import typing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Callable, Generic, Optional, TypedDict, TypeVar

from . import _core
from ._arguments import whole
from ._errors import Error

T = TypeVar("T")

if TYPE_CHECKING:
    from typing_extensions import Unpack as Unpack
else:
    # typing.get_type_hints needs the name at run time, and typing has it from Python 3.11.
    class _Unpack(Generic[T]):
        pass

    Unpack = getattr(typing, "Unpack", _Unpack)

# The seconds between two looks at signals and progress, and between two reports without news.
_POLL = 0.05
_HEARTBEAT = 0.5
# Handing a job to another thread costs half as much as a small solve. So in a loop of those, each
# is first tried on the caller's thread. An attempt that does not finish is wasted, so it gets only
# the seconds that earlier ones have saved, and never enough to keep Ctrl-C waiting.
_SAVED_BY_ATTEMPT = 0.0005
_LEAST_ATTEMPT, _LONGEST_ATTEMPT = 0.01, 0.1
_FEW_NODES = 1000


@dataclass(frozen=True)
class Progress:
    """How far a call has come. A call that is not named here tells only the seconds."""

    seconds: float = 0
    #: Of minimum_sensors: both bounds on the optimal cost are proved.
    lower_bound: float = 0
    upper_bound: float | None = None
    obstructions: int = 0
    #: Once the bounds meet. The result may list another, as it gives the first in order.
    optimal_set: list[str] | None = None
    #: Of classify: the number of cells, and how many of them have their call.
    cells: int = 0
    cells_done: int = 0
    #: Of estimate with noise: the rows, and how far each of its two passes has come.
    rows: int = 0
    rows_filtered: int = 0
    rows_smoothed: int = 0
    #: Of choose: the panels that are wanted, and how many of them are found.
    panels: int = 0
    panels_done: int = 0


Callback = Optional[Callable[[Progress], object]]


class Limits(TypedDict, total=False):
    """The keyword arguments that every long call takes; see minimum_sensors."""

    time_limit: float | None
    memory_limit: float | None
    threads: int | None
    progress: Callback


def _amount(value: object, what: str) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise Error(f"{what} is a number from 0 up, not {value!r}")
    return min(float(value), 2.0**40)


class Call:
    """The jobs of one public function, which share its limits."""

    _latest = Progress()
    # The seconds that the next attempt may take. Threads may race for this: it only steers speed.
    _credit = 0.0

    def __init__(
        self,
        time_limit: float | None = None,
        memory_limit: float | None = None,
        threads: int | None = None,
        progress: Callback = None,
    ) -> None:
        if progress is not None and not callable(progress):
            raise TypeError(f"progress is a function of one argument, not {progress!r}")
        mebibytes = _amount(memory_limit, "memory_limit")
        self._seconds = _amount(time_limit, "time_limit")
        self._bytes = None if mebibytes is None else int(mebibytes * 2**20)
        self._threads = 0 if threads is None else min(whole(threads, "threads"), 2**16)
        self._callback = progress
        self._start = time.monotonic()

    def run(
        self,
        job: _core.Job[T],
        *,
        nodes: int | None = None,
        in_words: Callable[[_core.Progress], Progress] | None = None,
    ) -> T:
        """Does the job. One that gives its network's `nodes` is a search, and may be attempted."""
        if nodes is None or nodes > _FEW_NODES or self._callback is not None:
            return self._on_another_thread(job, in_words)
        began, credit, left = time.monotonic(), Call._credit, self._seconds_left()
        worth_trying = credit >= _LEAST_ATTEMPT and (left is None or left > 10 * credit)
        if worth_trying and job.attempt(credit, self._bytes):
            result = job.result()
        else:
            credit = 0 if worth_trying else credit
            result = self._on_another_thread(job, in_words)
        # An attempt has one core, so longer searches count against it.
        credit += _SAVED_BY_ATTEMPT - (time.monotonic() - began) / 10
        Call._credit = min(max(credit, 0), _LONGEST_ATTEMPT)
        return result

    def _on_another_thread(
        self, job: _core.Job[T], in_words: Callable[[_core.Progress], Progress] | None
    ) -> T:
        """Python's signal handlers and the callback run here, between the waits."""
        try:
            job.start(self._seconds_left(), self._bytes, self._threads, self._callback is not None)
            while True:
                done = job.wait(_POLL)
                if self._callback is not None:
                    news = job.news()
                    self._report(job, in_words(news) if news and in_words else None)
                if done:
                    return job.result()
        except BaseException:
            job.stop()
            raise

    def _seconds_left(self) -> float | None:
        if self._seconds is None:
            return None
        return max(0.0, self._seconds - (time.monotonic() - self._start))

    def _report(self, job: _core.Job[T], news: Progress | None) -> None:
        seconds = time.monotonic() - self._start
        if self._callback is None or not news and seconds < self._latest.seconds + _HEARTBEAT:
            return
        self._latest = replace(news or self._latest, seconds=seconds)
        try:
            self._callback(self._latest)
        except StopIteration:
            job.stop()
            self._callback = None
            self._seconds = 0


def run(job: _core.Job[T]) -> T:
    """Does a job that has no limits."""
    return Call().run(job)
