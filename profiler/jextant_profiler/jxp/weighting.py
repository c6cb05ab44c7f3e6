"""Scales the counts of a run."""

from fractions import Fraction

import numpy as np

from jextant_profiler.jxp.layout import LARGEST_COUNT, SITES, Rule
from jextant_profiler.jxp.tables import Numbers, Tables, add_counts


def weighted(tables: Tables, weight: Fraction) -> Tables:
    """Each count is rounded to the nearest, except that what happened at all still happened."""
    columns = {
        table: own | {name: _scaled(own[name], weight) for name in table.having(Rule.SUM)}
        for table, own in tables.columns.items()
    }
    result = Tables(tables.strings, columns)
    # A site is made up again from its parts. Rounded by itself, it would have fewer calls than its
    # receivers, or more, which would pass for receivers beyond the agent's limit.
    calls = _scaled(tables[SITES]["calls"] - tables.receiver_calls(), weight)
    add_counts(calls, np.arange(len(calls)), result.receiver_calls())
    columns[SITES]["calls"] = calls
    return result


def _scaled(counts: Numbers, weight: Fraction) -> Numbers:
    above, below = weight.as_integer_ratio()
    # Python's integers are slower, but do not overflow.
    fits = 2 * (int(counts.max(initial=1)) + 1) * (above + below) <= LARGEST_COUNT
    rounded = (counts.astype(np.int64 if fits else object) * (2 * above) + below) // (2 * below)
    scaled: Numbers = np.maximum(np.minimum(rounded, LARGEST_COUNT).astype(np.int64), counts > 0)
    return scaled
