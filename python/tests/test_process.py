"""Threads, signals and forks."""

import _thread
import ast
import graphlib
import multiprocessing
import pathlib
import threading

import numpy as np
import pytest

import dioid


def large_hoist_line():
    rng = np.random.default_rng(1)
    lines = ["speed = 1", "[stations]", "s0 = { move = 9, position = 0 }"]
    for index, least in enumerate(rng.integers(60, 400, 45), 1):
        lines.append(
            f"s{index} = {{ window = [{least}, {3 * least}], move = 9, position = {index} }}"
        )
    return dioid.parse("\n".join([*lines, "out = { position = 46 }"]), "line.toml")


def huge_power():
    return dioid.MaxPlus(np.random.default_rng(1).random((3000, 3000))) ** (2**64 - 1)


@pytest.mark.parametrize(
    "endless", [lambda: large_hoist_line().hoist(time_limit=np.inf), huge_power]
)
def test_another_thread_runs_and_ctrl_c_stops_the_work(endless):
    timer = threading.Timer(0.3, _thread.interrupt_main)
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        endless()
    timer.join()
    assert dioid.MaxPlus.identity(300).star() == dioid.MaxPlus.identity(300)


def corner(n):
    return dioid.matmul(np.ones((n, n)), np.ones((n, n)))[0, 0]


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_child_has_threads_of_its_own():
    assert corner(400) == 2
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(corner, [4, 50, 400, 400]).get(timeout=120) == [2] * 4


def test_no_modules_import_each_other_in_a_circle():
    def imported(node):
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            return set()
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            return {node.module} if node.module else {alias.name for alias in node.names}
        return set().union(*map(imported, ast.iter_child_nodes(node)))

    files = pathlib.Path(dioid.__file__).parent.glob("*.py")
    imports = {file.stem: imported(ast.parse(file.read_text("utf-8"))) for file in files}
    assert "result" in imports["model"]
    graphlib.TopologicalSorter(imports).prepare()
