"""Ranges and ticks, chosen once so that the backends agree."""
from __future__ import annotations

import math
import re
from typing import Sequence

from .model import Axis, Series
from .text import shorten, with_prefix

OVERSUBSCRIBED = "†"


def value_axis(label: str, series: list[Series], logarithmic: bool = False) -> Axis:
    """An axis that holds every interval. It also holds zero, unless it is logarithmic."""
    estimates = [y for one in series for _, y in one.measured]
    low, high = min(y.low for y in estimates), max(y.high for y in estimates)
    if logarithmic and low > 0:
        first, last = math.floor(math.log10(low / 1.1)), math.ceil(math.log10(high * 1.1))
        ticks = [10.0 ** power for power in range(first, last + 1, 1 + (last - first) // 8)]
        return Axis(label, 10.0 ** first, 10.0 ** last, _labelled(ticks), logarithmic=True)
    bottom = 1.06 * min(low, 0)
    top = 1.06 * max(high, 0) or -0.1 * bottom or 1
    span = top - bottom
    magnitude = 10.0 ** math.floor(math.log10(span / 6))
    step = next(magnitude * size for size in (1, 2, 5, 10, 20) if magnitude * size * 6 >= span)
    ticks = [step * index for index in range(int(bottom / step), int(top / step) + 1)]
    if not bottom and not any(one.bar_width for one in series):
        bottom = -0.03 * top  # keeps a curve of zeros off the frame
    return Axis(label, bottom, top, _labelled(ticks))


def _labelled(ticks: list[float]) -> list[tuple[float, str]]:
    return [(tick, re.sub(r"\.0*(?=[kMGT]?$)|(\.\d*[1-9])0+(?=[kMGT]?$)", r"\1", with_prefix(tick)))
            for tick in ticks]


def thread_axis(threads: Sequence[int], oversubscribed: set[int]) -> Axis:
    """Logarithmic when the counts double, which would crowd the left of a linear axis."""
    logarithmic = threads[-1] >= 16 * threads[0] and threads[len(threads) // 2] <= threads[-1] / 4
    places = [math.log2(count) if logarithmic else count for count in threads]
    span = places[-1] - places[0] or 1
    labels = {count: f"{count}{OVERSUBSCRIBED * (count in oversubscribed)}" for count in threads}
    placed: dict[int, float] = {}
    # Where labels would collide, the ends win, then the counts with most factors of two.
    for count, place in sorted(zip(threads, places), key=lambda pair: (
            pair[0] not in (threads[0], threads[-1]), -(pair[0] & -pair[0]))):
        if all(abs(place - other_place) >= span * 0.018 * (len(labels[count] + labels[other]) + 1)
               for other, other_place in placed.items()):
            placed[count] = place
    ticks = [(float(count), labels[count]) for count in sorted(placed)]
    low, high = places[0] - 0.06 * span, places[-1] + 0.06 * span
    if logarithmic:
        low, high = 2 ** low, 2 ** high
    return Axis("threads", low, high, ticks, logarithmic)


def spans_around(marked: set[int], threads: Sequence[int], axis: Axis) -> list[tuple[float, float]]:
    """The stretches of a thread axis that are nearest to the marked counts."""
    middles = [math.sqrt(left * right) if axis.logarithmic else (left + right) / 2
               for left, right in zip(threads, threads[1:])]
    edges = [axis.low, *middles, axis.high]
    spans: list[tuple[float, float]] = []
    for count, left, right in zip(threads, edges, edges[1:]):
        if count in marked:
            if spans and spans[-1][1] == left:
                left = spans.pop()[0]
            spans.append((left, right))
    return spans


def category_axis(names: Sequence[str]) -> Axis:
    """Names at 0, 1, 2 and so on."""
    return Axis("", -0.6, len(names) - 0.4,
                [(place, shorten(name, 44)) for place, name in enumerate(names)])
