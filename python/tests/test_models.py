"""Questions against the command, and models from files, code and tables."""

import json
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import dioid
from dioid import Net, Place

MODELS = "examples/models/"


def command(*arguments):
    line = [sys.executable, "-m", "dioid", *arguments]
    return subprocess.run(line, capture_output=True, encoding="utf-8")


@pytest.mark.filterwarnings("ignore::dioid.ModelWarning")
@pytest.mark.parametrize(
    ("line", "ask"),
    [
        ("analyze bakery.toml", lambda model: model.analyze()),
        ("info mutex.pnml", lambda model: model.info()),
        ("liveness mutex.pnml --ordinary", lambda model: model.liveness(ordinary=True)),
        (
            "throughput bottling.toml --slack --all",
            lambda model: model.throughput(slack=True, full=True),
        ),
        (
            "latency bottling.toml fill pack --period 18.1",
            lambda model: model.latency("fill", "pack", period=18.1),
        ),
        ("schedule resampler.xml", lambda model: model.schedule()),
        ("buffers resampler.xml --trade-off", lambda model: model.buffers(trade_off=True)),
        ("simulate bottling.toml --firings 3", lambda model: model.simulate(3)),
        (
            "ptime electroplating.csv --period min --centre",
            lambda model: model.ptime(period="min", centre=True),
        ),
        (
            "ptime electroplating.csv --horizon 2 --fix load=0.1",
            lambda model: model.ptime(horizon=2, fix={"load": 0.1}),
        ),
        (
            f"ptime nickel-mended.csv --check {MODELS}nickel-log.csv",
            lambda model: model.check(MODELS + "nickel-log.csv"),
        ),
        (
            "repair electroplating.csv --period 160 --keep plating.min",
            lambda model: model.repair(period=160, keep="plating.min"),
        ),
        ("hoist anodising.toml", lambda model: model.hoist()),
        ("transfer frames.csv --output weld", lambda model: model.transfer(outputs="weld")),
        ("feedback frames.csv --reference (gd8)*H", lambda model: model.feedback("(gd8)*H")),
        (
            f"just-in-time frames.csv {MODELS}frames-due.csv",
            lambda model: model.just_in_time(MODELS + "frames-due.csv"),
        ),
        (
            "cycle-ratio ferries.d --min --mean",
            lambda model: model.cycle_ratio(least=True, mean=True),
        ),
        ("cycle-time handshake.eq", lambda model: model.cycle_time()),
        ("analyze trains.txt", lambda model: model.analyze()),
    ],
)
def test_each_question_gives_the_commands_answer(line, ask):
    name, file, *flags = line.split()
    model = pickle.loads(pickle.dumps(dioid.read(MODELS + file)))
    result, printed = pickle.loads(pickle.dumps(ask(model))), command(name, MODELS + file, *flags)
    assert f"{result}\n" == printed.stdout and printed.returncode == (0 if result else 1)
    answer = json.loads(command(name, MODELS + file, *flags, "--json").stdout)
    assert json.loads(result.to_json()) == answer and result.to_dict().keys() == answer.keys()


def test_results_hold_fractions_tables_and_pictures(tmp_path):
    net = dioid.read(MODELS + "electroplating.csv")
    assert net.ptime().periods == (Fraction(165), Fraction(210))
    repair = net.repair(period=160)
    assert type(repair.total) is Fraction and repair.net().ptime().periods[0] == 160
    changes = pd.DataFrame(repair.table("changes"))
    assert (changes["to"] - changes["from"]).abs().sum() == repair.total
    dates = net.ptime(period=170, horizon=3)
    assert net.check(pd.DataFrame(dates.table("trajectory"))).valid
    assert pd.DataFrame(dates.trajectory).shape == (3, len(net.transitions))
    dates.save(tmp_path / "dates.xlsx")
    assert net.check(tmp_path / "dates.xlsx").valid
    page = net.analyze()._repr_html_()
    assert "<svg" in page and "<body" not in page and ".dioid h1 {" in page
    assert net.analyze().pictures()[0].svg.startswith("<svg")


def test_names_stay_names_and_numbers_numbers():
    net = Net(
        [Place("1", "order", name="2", tokens=1, hold=0.1), Place("order", "1", name="inf")],
        name="3",
    )
    found = net.throughput()
    assert sorted(found.critical) == ["2", "inf"] and found.rates == {"1": 10, "order": 10}
    assert net.info().name == "3" and net.simulate(2).dates["order"] == (0, Fraction(1, 10))


def test_nets_from_code_and_from_frames_are_those_of_files(tmp_path):
    frame = pd.DataFrame(
        {
            "from": ["dip", "lift"],
            "to": ["lift", "dip"],
            "tokens": [np.nan, 1],
            "min": np.array([0.1, 0.2], "f4"),
            "max": [Fraction(1, 3), None],
        },
        index=pd.Index(['the "bath"', "hoist, empty"], name="place"),
    )
    bath = Place("dip", "lift", name='the "bath"', window=(0.1, Fraction(1, 3)))
    net = Net([bath, Place("lift", "dip", name="hoist, empty", tokens=1, window=(0.2, np.inf))])
    assert Net.from_table(frame).to_text() == net.to_text()
    assert net.ptime().periods == (Fraction(3, 10), np.inf)
    net.save(tmp_path / "line.xlsx")
    assert dioid.read(tmp_path / "line.xlsx").to_text() == net.to_text()
    phased = Net([Place({"a": [1, 0]}, {"b": 2})], {"a": [1, 2.5], "b": 20}, reentrant=["b"])
    assert phased.throughput().period == 7


def test_warnings_and_errors_are_pythons():
    with pytest.warns(dioid.ModelWarning, match="colour") as caught:
        net = dioid.parse("from,to,tokens,min,colour\na,a,1,2,red")
    assert caught[0].filename == __file__ and "colour" in net.info().warnings[0]
    with pytest.warns(dioid.ModelWarning, match="upper ends"):
        dioid.read(MODELS + "electroplating.csv").throughput()
    with pytest.raises(FileNotFoundError):
        dioid.read("nowhere.csv")
    for words, call in {
        "line 2": lambda: dioid.parse("from,to,min\na,b,soon"),
        "hoist line": net.hoist,
        "NaN": lambda: net.ptime(period=float("nan")),
        "seconds": lambda: net.ptime(time_limit=-1),
        "lax": lambda: net.ptime(initial="lax"),
        "needs `period`": lambda: net.ptime(centre=True),
    }.items():
        with pytest.raises(ValueError, match=words):
            call()
    undecided = dioid.read(MODELS + "bottling.toml").throughput(time_limit=0)
    assert undecided.holds is None and undecided.live is None
    with pytest.raises(dioid.Undecided):
        bool(undecided)


def test_the_command_refuses_bad_usage():
    run = command("ptime")
    assert run.returncode == 2 and "Usage: dioid ptime" in run.stderr
    assert command("--version").stdout == f"dioid {dioid.__version__}\n"


def test_a_log_may_be_told_its_columns_and_dates_and_buffers_may_keep_a_place():
    line = dioid.Net.from_table(
        {"place": ["bath"], "from": ["dip"], "to": ["lift"], "max (s)": [60]}
    )
    log = {"Was": ["dip", "lift"], "Wann": ["03/04/2026 23:59:30", "03/05/2026 00:00:20"]}
    columns = {"event": "Was", "time": "Wann"}
    assert line.check(log, columns=columns, date_format="%m/%d/%Y %T").holds
    assert not line.check(log, columns=columns, date_format="%d/%m/%Y %T").holds
    rack = dioid.Net.from_table({"from": ["a", "b"], "to": ["b", "c"], "capacity": [5, 3]})
    with pytest.warns(dioid.ModelWarning, match="`p1`, are set aside"):
        assert rack.buffers(period=4, keep="p2")["capacity"] == {"p1": 1, "p2": 3}
