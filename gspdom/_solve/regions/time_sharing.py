"""The descent and the cells take turns. Each kind of sweep gets time as it has lately paid."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterator
from functools import partial
from itertools import chain, count

import attrs

from gspdom._base import tuning
from gspdom._base.kernel import clock
from gspdom._base.meter import Limits, Meter
from gspdom._base.outcome import Infeasible, Reason, Solved, Stopped
from gspdom._solve.incumbent import Incumbent
from gspdom._solve.regions.instance import DEAREST
from gspdom._solve.regions.lagrangian import Cells
from gspdom._solve.regions.local_search import Descent
from gspdom._solve.regions.region_size import Gauge

_MEMORY = 0.85  # what a turn's gain counts for, one turn later
_NOTHING = DEAREST / 100  # An arm that has lately saved less has stalled.


@attrs.define
class _Arm:
    """Its steps each give what they have saved."""

    steps: Iterator[int]
    is_over: bool = False
    saved: float = 0  # lately
    seconds: float = 0  # lately
    owed: float = 0  # seconds

    @property
    def rate(self) -> float:
        return self.saved and self.saved / max(self.seconds, 1e-9)

    def take_turn(self, size: int, meter: Meter) -> float:
        """On a graph of so many vertices. Return the seconds that it took."""
        start = clock()
        end = start + max(tuning.TURN, tuning.TURN_TIME * size)
        for saved in self.steps:
            self.saved += saved
            if clock() > end or meter.stop():
                break
        else:
            self.is_over = True
        self.seconds += (taken := clock() - start)
        return taken


def take_turns(
    descent: Descent, incumbent: Incumbent, limits: Limits, stop: Callable[[], Stopped | None]
) -> Solved | Infeasible | Stopped:
    """Until the bound is met. Once there is a fair solution, `stop` is asked before each turn."""
    cells, meter = Cells(descent.terrain, incumbent), Meter(limits)
    balls = partial(Gauge, limits, tuning.FIRST_BALL)
    first = _Arm(descent.tiles(balls(tuning.BALL_EFFORT)), is_over=not descent.is_begun)
    mending = _Arm(_balls(descent.repairs, balls(tuning.BALL_EFFORT)))
    bounding = _Arm(cells.passes(balls(tuning.CELL_EFFORT), descent))
    improving = [
        _Arm(_balls(descent.balls, balls(tuning.BALL_EFFORT))),
        _Arm(_bands(descent, Gauge(limits, tuning.FIRST_BAND, tuning.BAND_EFFORT))),
    ]
    while not cells.is_infeasible:
        incumbent.post(bound=cells.bound)
        descent.exchange(incumbent)
        arms = [mending] if descent.is_faulty.any() else improving
        shares = _shares(arms * descent.is_begun, bounding, cells.is_promising)
        shares = shares if first.is_over else [(first, 1)]
        stopped = meter.stop() or (stop() if first.is_over else None)
        if stopped or incumbent.is_closed or incumbent.is_final or not shares:
            return incumbent.outcome(stopped or Stopped(Reason.WORK))
        arm = max(shares, key=lambda each: each[0].owed)[0]
        taken = arm.take_turn(descent.terrain.size, meter)
        arm.owed -= taken
        for each, share in shares:
            each.owed += taken * share
            each.saved, each.seconds = each.saved * _MEMORY, each.seconds * _MEMORY
    return Infeasible()


def _shares(arms: list[_Arm], bounding: _Arm, is_promising: bool) -> list[tuple[_Arm, float]]:
    """Of the time. None goes without, as an arm that has not paid may yet."""
    best = max((arm.rate for arm in arms), default=0) or 1
    weights = [tuning.LEAST_TURNS + (arm.rate / best) ** 2 for arm in arms]
    shares = [(arm, weight / sum(weights)) for arm, weight in zip(arms, weights, strict=True)]
    is_due = is_promising or all(arm.saved < _NOTHING for arm in arms)
    if not bounding.is_over:
        shares.append((bounding, tuning.BOUND_TURNS if is_due else tuning.LEAST_TURNS))
    total = sum(share for _, share in shares)
    return [(arm, share / total) for arm, share in shares]


def _balls(sweep: Callable[[Gauge], Iterator[int]], gauge: Gauge) -> Iterator[int]:
    """Sweep after sweep. They widen after one that saves nothing."""
    while True:
        if not (yield from _totalled(sweep(gauge))):
            gauge.widen(tuning.WIDER)


def _bands(descent: Descent, gauge: Gauge) -> Iterator[int]:
    """The same. A fresh start follows the first sweep, and each that saves nothing."""
    for sweep in count():
        if not (saved := (yield from _totalled(descent.bands(gauge)))) or not sweep:
            yield from descent.afresh(attrs.evolve(gauge))
        gauge.widen(tuning.WIDER if saved else tuning.WIDER**2)


def _totalled(steps: Iterator[int]) -> Generator[int, None, int]:
    """The same steps, and one more in case there are none. Return what they save."""
    total = 0
    for saved in chain(steps, [0]):
        total += saved
        yield saved
    return total
