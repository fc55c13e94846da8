#!/usr/bin/env python3
"""Measures the tables of docs/performance.md, and prints them as Markdown. Run it on an idle machine.

It builds lsv unless given one. Real markets are found under LSV_TEST_DATA, and are left out where absent.
The comparison with QuantLib needs that package in the Python that runs this.
"""
import argparse
import importlib.util
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from document import Json, Model
from simulation import ROOT, Sampling
from vanillas import Fit, reprice_quotes

SAMPLES = ROOT / "samples" / "markets"
REAL = Path(os.environ.get("LSV_TEST_DATA", ROOT.parent / "shared")) / "markets"
ONE_CORE = {"DOTNET_PROCESSOR_COUNT": "1"}


@dataclass(frozen=True)
class Market:
    folder: Path
    name: str
    config: str | None = None
    is_timed: bool = False

    @property
    def path(self) -> Path:
        return self.folder / f"{self.name}.jsonl"

    @property
    def arguments(self) -> list[str]:
        settings = ["--config", str(self.folder / f"{self.config}.config.json")] if self.config else []
        return [str(self.path), *settings]


FLAT = Market(SAMPLES, "synthetic-flat", "paper", is_timed=True)
MARKETS = [
    Market(SAMPLES, "synthetic-eurusd-10y", is_timed=True),
    Market(SAMPLES, "synthetic-usdjpy-10y", is_timed=True),
    Market(SAMPLES, "synthetic-paper", is_timed=True),
    FLAT,
    Market(SAMPLES, "synthetic-stress", "stress"),
    Market(REAL, "EURUSD-2025-02-10", is_timed=True),
    Market(REAL, "USDJPY-2025-02-10", is_timed=True),
    Market(REAL, "EURUSD-2016-02-05"),
    Market(REAL, "EURUSD-2019-12-30"),
    Market(REAL, "USDJPY-2008-12-15"),
    Market(REAL, "EURTRY-2022-11-29", "EURTRY"),
    Market(REAL, "USDCNY-2024-12-13", "USDCNY"),
]

Row = list[str]


@dataclass(frozen=True)
class Bench:
    lsv: Path
    scratch: Path
    sampling: Sampling
    markets: list[Market]

    def run(self, *arguments: str, variables: dict[str, str] | None = None) -> str:
        environment = os.environ | (variables or {})
        done = subprocess.run([self.lsv, *arguments], check=True, capture_output=True, text=True, env=environment)
        return done.stdout

    def calibrate(self, market: Market) -> Path:
        path = self.scratch / f"{market.name}.json"
        self.run("calibrate", *market.arguments, "--out", str(path))
        return path

    def judge(self, model: Path) -> Fit:
        return reprice_quotes(Model.read(model), self.sampling)

    def time(self, market: Market, variables: dict[str, str] | None = None) -> Json:
        result: Json = json.loads(self.run("bench", *market.arguments, "--json", variables=variables))
        return result


def speed(bench: Bench) -> Iterator[Row]:
    yield ["Market", "Cold, ms", "Warm median, ms", "Warm mean, ms", "Warm p99, ms"]
    for market in bench.markets:
        if market.is_timed:
            result = bench.time(market)
            times = [result[name] for name in ("coldMs", "warmMs", "warmMeanMs", "warmP99Ms")]
            yield [f"`{market.name}`", *(f"{time:.1f}" for time in times)]


def accuracy(bench: Bench) -> Iterator[Row]:
    yield ["Market", "Status", "Options", "Worst, bp", "Mean, bp", "The check's standard error, bp"]
    for market in bench.markets:
        model = bench.calibrate(market)
        fit = bench.judge(model)
        status = json.loads(model.read_text(encoding="utf-8"))["status"]
        errors = [f"{error:.2f}" for error in (fit.worst_bp, fit.mean_bp, fit.noise_bp)]
        yield [f"`{market.name}`", status, str(len(fit.misses)), *errors]


def peer(bench: Bench) -> Iterator[Row]:
    if importlib.util.find_spec("QuantLib") is None:
        print("QuantLib is not installed, so it is left out.", file=sys.stderr)
        return
    ours = bench.calibrate(FLAT)
    theirs = bench.scratch / "quantlib.json"
    command = [sys.executable, str(Path(__file__).with_name("quantlib_slv.py")), str(ours), str(theirs)]
    timing = json.loads(subprocess.run(command, check=True, capture_output=True, text=True).stdout)
    our_fit = bench.judge(ours)
    runs = [
        (f"QuantLib {timing['quantlib']}, on one core", timing["leverageMs"], bench.judge(theirs)),
        ("LsvStream from cold, on one core", bench.time(FLAT, ONE_CORE)["coldMs"], our_fit),
        ("LsvStream from cold, on every core", bench.time(FLAT)["coldMs"], our_fit),
    ]
    yield ["", "Time, ms", "Times faster", "Worst, bp", "Mean, bp"]
    for name, time, fit in runs:
        yield [name, f"{time:,.0f}", f"{timing['leverageMs'] / time:,.0f}", f"{fit.worst_bp:.1f}", f"{fit.mean_bp:.1f}"]


TABLES: dict[str, Callable[[Bench], Iterable[Row]]] = {"speed": speed, "accuracy": accuracy, "peer": peer}


def print_table(rows: Iterable[Row]) -> None:
    for index, row in enumerate(rows):
        print(f"| {' | '.join(row)} |", flush=True)
        if index == 0:
            print("| --- " * len(row) + "|")
    print()


def build(folder: Path) -> Path:
    command = ["dotnet", "publish", str(ROOT / "src" / "Host"), "-c", "Release", "-o", str(folder)]
    subprocess.run(command, check=True, stdout=sys.stderr)
    return folder / "lsv"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lsv", type=Path, help="the program to measure")
    parser.add_argument("--table", action="append", choices=TABLES, help="only this table; may be given again")
    parser.add_argument("--market", action="append", help="only this market; may be given again")
    parser.add_argument("--paths", type=int, default=Sampling.paths, help="the paths of the independent simulation")
    arguments = parser.parse_args()
    wanted = arguments.market or [market.name for market in MARKETS]
    markets = [market for market in MARKETS if market.name in wanted and market.path.exists()]
    with tempfile.TemporaryDirectory() as scratch:
        lsv = arguments.lsv or build(Path(scratch) / "lsv")
        bench = Bench(lsv, Path(scratch), Sampling(arguments.paths), markets)
        for name in arguments.table or TABLES:
            print_table(TABLES[name](bench))


if __name__ == "__main__":
    main()
