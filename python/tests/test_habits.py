"""What users of NumPy, pandas and NetworkX type without thinking."""

import copy
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dioid
from dioid import MaxPlus, MaxTimes, MinPlus, Net, Place, Sparse

RING = [Place("a", "b", window=(1, 2)), Place("b", "a", tokens=1, window=(1, 2))]
LINE = "from,to,tokens,min\nu,x,0,1\nx,x,1,2\nx,y,0,1"


@pytest.mark.parametrize("off", [False, np.False_, 0, None])
def test_a_false_switch_is_off(off):
    dates = {"a": [2, 5], "b": [0, 3, 6]}
    assert not Net(RING).check(dates, any_start=off)
    assert Net(RING).check(dates, any_start=np.True_)
    assert "margin" not in Net(RING).ptime(period=3, centre=off)


def test_results_between_the_same_nodes_keep_their_names():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(1, 0, 1), (0, 2, 5), (1, 2, 9)])
    a = MinPlus(graph)
    sparse = Sparse(a, "min-plus")
    for same in (a.copy(), a.astype(float), a.T.T, a.star(), a + a, a * 0, a**1, MinPlus(a)):
        assert same.route(1, 2).weight == 6
    for same in (sparse, MinPlus(sparse), sparse @ sparse, a @ a):
        assert same.route(1, 2).weight == 6
    with pytest.raises(ValueError, match="another order"):
        a @ MinPlus(nx.DiGraph([(0, 1), (1, 2)]))
    with pytest.warns(dioid.ModelWarning, match="lenght"):
        MinPlus(graph, weight="lenght")


def test_tables_in_their_many_forms():
    frame = pd.DataFrame(
        {"place": ["p", "q"], "from": ["a", "b"], "to": ["b", "a"], "tokens": 1, "min": [5, 7]}
    )
    for same in (frame.to_dict(), frame.to_records(False), frame.set_index("place", drop=False)):
        assert Net.from_table(same).throughput().period == 6
    frame["min"] = pd.to_timedelta(["1500ns", "900ns"])
    assert Net.from_table(frame).throughput().period == Fraction(1200, 10**9)
    assert dioid.parse(LINE).just_in_time(pd.Series([10, 20], name="y")).dates["u"] == (8, 18)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: dioid.parse(LINE).just_in_time({"y": "60"}), "must be a list"),
        (lambda: dioid.parse(LINE).just_in_time({"y": [6, np.nan, 9]}), "row 2 of 'y'"),
        (lambda: Net.from_table({"from": ["a"], "to": ["a"], "min": []}), "differ in length"),
        (lambda: Net([("a", "b")]), "not a dioid.Place"),
        (lambda: Net(RING).ptime(centre=True), "`centre` needs `period`"),
        (lambda: dioid.MinMaxFunction(dioid.variables(2), ["a", "a"]), "of its own"),
        (lambda: dioid.variables(1)[0] | 3, "needs a variable"),
        (lambda: np.dot(MaxPlus([[1]]), [[1]]), "not max-plus"),
        (lambda: np.linalg.matrix_power(MaxPlus([[1]]), 2), "not max-plus"),
        (lambda: np.sum(Sparse([[1]])), "todense"),
        (lambda: dioid.MaxMin([[1]]).normalized_star(), "not offered"),
    ],
)
def test_what_would_be_misread_is_refused(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


def test_other_arrays_meet_a_matrix_in_its_dioid():
    a, x = MaxPlus([[2.0, 5.0], [3.0, -np.inf]]), [[1.0, 2.0], [3.0, 4.0]]
    assert pd.DataFrame(x) + a == MaxPlus(x) + a and a @ pd.DataFrame(x) == a @ MaxPlus(x)
    masked = np.ma.array([1.0, 100.0], mask=[0, 1])
    assert (Sparse(a) @ masked).tolist() == (a @ masked).tolist() == [3, 4]
    assert np.vstack([a, a]).shape == (4, 2) and np.array_equal(a, a.values)
    assert np.asarray(a.astype("i4"), "i8")[1, 1] == np.iinfo("i8").min


def test_rounding_makes_no_circuit_gain():
    for tenths in np.random.default_rng(1).integers(0, 10, (200, 4, 4)):
        exact = np.asarray(MaxPlus(tenths).normalized_star(), float) / 10
        assert np.allclose(MaxPlus(tenths / 10).normalized_star(), exact)
    assert MaxTimes([[0, 10.0], [0.1, 0]]).route(0, 1) == ([0, 1], 0.1)


def test_a_result_is_copied_whole_and_has_exact_weights():
    repair = Net(RING).repair(period=1)
    assert copy.deepcopy(repair).net().ptime().periods[0] == 1
    (x,) = dioid.variables(1)
    lead = dioid.MinMaxFunction([x + 2.5], ["7"]).cycle_time().follows["7"]
    assert (lead.variable, lead.weight) == ("7", Fraction(5, 2))
    assert Net([Place("a", "b", name="p2"), Place("b", "a")]).places == ["p2", "p2_"]
