#!/usr/bin/env python3
"""Times QuantLib's two-factor Heston SLV calibration, on the quotes and Heston parameters of a model document.

Writes a document that reprice.py can judge, and prints the time as JSON. The smile must be flat, as in QuantLib's own
tests, so that the local vol is exact and only the leverage is timed. QuantLib has no stochastic rates here.
"""
import argparse
import json
import math
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import QuantLib as ql

from document import Json

# Any date serves, since every time is a whole number of days from it.
TODAY = ql.Date(4, 1, 2021)
DAYS_A_YEAR = 365
DAY_COUNT = ql.Actual365Fixed()
# QuantLib's dates end in 2199.
LONGEST_CURVE_YEARS = 100
SAME_VOL = 1e-9
# The leverage is sampled this finely, out to four standard deviations.
SLICES_A_YEAR = 100
FEWEST_SLICES = 24
NODES_A_DEVIATION = 30
DEVIATIONS = 4
# The rest of HestonSLVFokkerPlanckFdmParams, in its order.
PDE_SETTINGS = {
    "tStepNumberDecay": 2.0, "nRannacherTimeSteps": 0, "predictionCorretionSteps": 2, "x0Density": 0.1,
    "localVolEpsProb": 1e-4, "maxIntegrationIterations": 10000, "vLowerEps": 1e-5, "vUpperEps": 1e-5, "vMin": 2.5e-6,
    "v0Density": 1.0, "vLowerBoundDensity": 0.1, "vUpperBoundDensity": 0.9, "leverageFctPropEps": 1e-5,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--engine", choices=("particles", "pde"), default="particles")
    parser.add_argument(
        "--grid", type=int, nargs=4, default=(201, 101, 2000, 50),
        metavar=("SPOTS", "VARIANCES", "MAX_STEPS", "MIN_STEPS"))
    parser.add_argument(
        "--particles", type=int, nargs=3, default=(32768, 100, 250), metavar=("PATHS", "BINS", "STEPS_A_YEAR"))
    return parser.parse_args()


def days(years: float) -> int:
    return round(DAYS_A_YEAR * years)


def on_whole_days(document: Json) -> Json:
    """The document as QuantLib can take it: every time on a day, and no stochastic rates."""
    def side(curve: Json) -> Json:
        given = zip(curve["times"], curve["discounts"])
        nodes = {0: 1.0} | {days(years): discount for years, discount in given if years < LONGEST_CURVE_YEARS}
        return {"curve": {"times": [day / DAYS_A_YEAR for day in nodes], "discounts": [*nodes.values()]}, "cir": None}

    quotes = [quote | {"time": days(quote["time"]) / DAYS_A_YEAR} for quote in document["fit"]["quotes"]]
    sides = {name: side(document[name]["curve"]) for name in ("domestic", "foreign")}
    return document | sides | {"fit": {"quotes": quotes}}


def curve_of(side: Json) -> Any:
    dates = [TODAY + days(years) for years in side["curve"]["times"]]
    curve = ql.DiscountCurve(dates, side["curve"]["discounts"], DAY_COUNT)
    curve.enableExtrapolation()
    return ql.YieldTermStructureHandle(curve)


def calibrate(document: Json, vol: float, expiries: list[float], arguments: argparse.Namespace) -> Any:
    parameters = [document["variance"][name] for name in ("v0", "kappa", "theta", "xi", "rho")]
    spot = ql.QuoteHandle(ql.SimpleQuote(document["spot"]))
    process = ql.HestonProcess(curve_of(document["domestic"]), curve_of(document["foreign"]), spot, *parameters)
    heston = ql.HestonModel(process)
    local_vol = ql.LocalConstantVol(TODAY, vol, DAY_COUNT)
    dates = [TODAY + days(expiry) for expiry in expiries]
    if arguments.engine == "pde":
        settings = ql.HestonSLVFokkerPlanckFdmParams(
            *arguments.grid, *PDE_SETTINGS.values(), ql.FdmHestonGreensFct.Gaussian, ql.FdmSquareRootFwdOp.Log,
            ql.FdmSchemeDesc.ModifiedCraigSneyd())
        return ql.HestonSLVFDMModel(local_vol, heston, dates[-1], settings).leverageFunction()
    paths, bins, steps = arguments.particles
    draws = ql.MTBrownianGeneratorFactory(1)
    return ql.HestonSLVMCModel(local_vol, heston, draws, dates[-1], steps, bins, paths, dates).leverageFunction()


def slices_of(leverage: Any, document: Json, vol: float, expiries: list[float]) -> Iterator[Json]:
    """Each slice holds the leverage of its middle."""
    domestic = curve_of(document["domestic"])
    foreign = curve_of(document["foreign"])
    nodes = range(-DEVIATIONS * NODES_A_DEVIATION, DEVIATIONS * NODES_A_DEVIATION + 1)
    for begin, end in zip([0.0, *expiries], expiries):
        count = max(FEWEST_SLICES, int(SLICES_A_YEAR * (end - begin)))
        length = (end - begin) / count
        for start in (begin + length * index for index in range(count)):
            middle = start + length / 2
            forward = document["spot"] * foreign.discount(middle) / domestic.discount(middle)
            spots = [forward * math.exp(node / NODES_A_DEVIATION * vol * math.sqrt(middle)) for node in nodes]
            yield {"time": start, "spots": spots, "values": [leverage.localVol(middle, spot, True) for spot in spots]}


def main() -> None:
    arguments = parse_arguments()
    ql.Settings.instance().evaluationDate = TODAY
    document = on_whole_days(json.loads(arguments.model.read_text(encoding="utf-8-sig")))
    vols = [quote["marketVol"] for quote in document["fit"]["quotes"]]
    if max(vols) - min(vols) > SAME_VOL:
        raise SystemExit("error: the smile must be flat, as that of samples/markets/synthetic-flat.jsonl is.")
    expiries = sorted({quote["time"] for quote in document["fit"]["quotes"]})

    started = time.perf_counter()
    leverage = calibrate(document, vols[0], expiries, arguments)
    seconds = time.perf_counter() - started

    slices = list(slices_of(leverage, document, vols[0], expiries))
    written = document | {"leverage": {"interpolation": "linear", "slices": slices}}
    arguments.out.write_text(json.dumps(written), encoding="utf-8")
    print(json.dumps({"quantlib": ql.__version__, "leverageMs": round(1000 * seconds)}))


if __name__ == "__main__":
    main()
