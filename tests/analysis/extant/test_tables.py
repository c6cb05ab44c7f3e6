from itertools import product

import pytest

from jextant import Category, ExtantState, Proof
from jextant_analysis.extant.lattice import meet
from jextant_analysis.extant.states import CallState
from jextant_analysis.extant.tables import category_of, make_tables

EXTANT, CONDITIONAL, NON_EXTANT, UNKNOWN = ExtantState


def test_the_states_are_a_lattice_of_four():
    assert meet([]) is UNKNOWN
    assert meet([EXTANT, NON_EXTANT]) is CONDITIONAL
    for a, b, c in product(ExtantState, repeat=3):
        assert (a.meet(a), a.meet(UNKNOWN), a.meet(CONDITIONAL)) == (a, a, CONDITIONAL)
        assert a.meet(b) is b.meet(a)
        assert a.meet(b).meet(c) is a.meet(b.meet(c))


@pytest.mark.parametrize(
    ("targets", "state", "proof", "category"),
    [
        (0, NON_EXTANT, None, Category.NO_TARGET),
        (2, EXTANT, Proof.POINTS_TO, Category.SEVERAL_TARGETS),
        (1, EXTANT, Proof.FINAL, Category.FINAL),
        (1, EXTANT, Proof.SEALED, Category.FINAL),
        (1, EXTANT, Proof.POINTS_TO, Category.EXTANT),
        (1, CONDITIONAL, None, Category.CONDITIONAL),
        (1, NON_EXTANT, None, Category.NON_EXTANT),
    ],
)
def test_categories(targets, state, proof, category):
    assert category_of(targets, CallState(state, (), proof)) is category


def test_each_row_is_a_share_of_the_right_whole():
    sites = [
        (Category.NO_TARGET, None, 1),
        (Category.SEVERAL_TARGETS, Proof.POINTS_TO, 2),
        (Category.FINAL, Proof.FINAL, 4),
        (Category.EXTANT, Proof.POINTS_TO, 8),
        (Category.CONDITIONAL, None, 16),
        (Category.NON_EXTANT, None, 32),
    ]
    tables = make_tables(sites, weighted=True)

    def shares(table, label):
        return tables[table][label].site_share, tables[table][label].call_share

    assert shares("table3", "UNEVC") == (1 / 6, 1 / 63)
    assert shares("table4", "DeV") == (4 / 5, 60 / 62)
    assert shares("table4", "DeVF") == (1 / 4, 4 / 60)
    assert shares("table5", "UEDeV") == (1 / 3, 8 / 56)
    assert shares("proofs", "points-to") == (2 / 6, 10 / 63)
    assert [row.calls for row in tables["figure4"].rows] == [1, 2, 4, 8, 16, 32]


def test_no_sites_make_no_shares():
    row = make_tables([], weighted=False)["table5"]["UEDeV"]
    assert (row.sites, row.site_share, row.calls, row.call_share) == (0, None, None, None)
