#!/usr/bin/env python3
"""Reprices a model document by simulating its SDE, with no code shared with the product. Needs g++.

Errors are in basis points of implied vol. Exits with 1 where a limit is missed by more than the simulation's own noise.
"""
import argparse
import json
import sys
from pathlib import Path

from document import Model
from simulation import Claim, Kind, Sampling, simulate
from vanillas import Fit, reprice_quotes

# The standard errors allowed on top of --max-bp for one quote, and on top of --mean-bp for their mean.
QUOTE_ALLOWANCE = 3
MEAN_ALLOWANCE = 0.5


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--paths", type=int, default=Sampling.paths)
    parser.add_argument("--seed", type=int, default=Sampling.seed)
    parser.add_argument("--refine", type=float, default=Sampling.refine, help="multiplies the number of time steps")
    parser.add_argument("--max-bp", type=float, help="the limit on each quote's error")
    parser.add_argument("--mean-bp", type=float, help="the limit on the mean error")
    parser.add_argument("--json", action="store_true")
    exotic = parser.add_mutually_exclusive_group()
    exotic.add_argument(
        "--no-touch", nargs=2, type=float, metavar=("YEARS", "BARRIER"),
        help="price a no-touch that pays one unit of foreign currency, in that currency")
    exotic.add_argument(
        "--range", nargs=3, type=float, metavar=("YEARS", "LOWER", "UPPER"),
        help="price a double no-touch that pays one unit of domestic currency")
    exotic.add_argument(
        "--tarn", nargs=5, type=float, metavar=("YEARS", "FIXINGS", "STRIKE", "BARRIER", "TARGET"),
        help="price a TARN that pays strike less spot at even fixings, and nothing on the one that ends it")
    return parser.parse_args()


def exotic_of(arguments: argparse.Namespace, spot: float) -> Claim | None:
    if arguments.no_touch:
        years, barrier = arguments.no_touch
        return Claim(Kind.NO_TOUCH, [years], sign=1 if barrier > spot else -1, barrier=barrier / spot)
    if arguments.range:
        years, lower, upper = arguments.range
        return Claim(Kind.RANGE, [years], strike=lower / spot, barrier=upper / spot)
    if arguments.tarn:
        years, count, strike, barrier, target = arguments.tarn
        fixings = [years * fixing / count for fixing in range(1, int(count) + 1)]
        return Claim(Kind.TARN, fixings, strike=strike / spot, barrier=barrier / spot, target=target / spot)
    return None


def print_table(fit: Fit) -> None:
    for tenor in dict.fromkeys(miss.quote["tenor"] for miss in fit.misses):
        cells = [
            f"{miss.quote['pillar']:>4} {miss.error_bp:+6.2f}±{miss.standard_error_bp:.2f}"
            for miss in fit.misses if miss.quote["tenor"] == tenor
        ]
        print(f"{tenor:>5} {'  '.join(cells)}")
    print(f"{len(fit.misses)} quotes: max {fit.worst_bp:.2f} bp, mean {fit.mean_bp:.2f} bp "
          f"(typical standard error {fit.noise_bp:.2f} bp)")


def print_json(fit: Fit) -> None:
    quotes = [
        miss.quote | {"simulatedVol": miss.simulated_vol, "errorBp": miss.error_bp, "stderrBp": miss.standard_error_bp}
        for miss in fit.misses
    ]
    print(json.dumps({"maxBp": fit.worst_bp, "meanBp": fit.mean_bp, "stderrBp": fit.noise_bp, "quotes": quotes}))


def is_within(fit: Fit, max_bp: float | None, mean_bp: float | None) -> bool:
    excess = max(abs(miss.error_bp) - QUOTE_ALLOWANCE * miss.standard_error_bp for miss in fit.misses)
    each_passes = max_bp is None or excess <= max_bp
    return each_passes and (mean_bp is None or fit.mean_bp - MEAN_ALLOWANCE * fit.noise_bp <= mean_bp)


def main() -> int:
    arguments = parse_arguments()
    try:
        model = Model.read(arguments.model)
    except (OSError, ValueError, KeyError, TypeError) as error:
        print(f"error: cannot read {arguments.model} as a model document: {error!r}", file=sys.stderr)
        return 2
    sampling = Sampling(arguments.paths, arguments.seed, arguments.refine)
    if claim := exotic_of(arguments, model.spot):
        price = simulate(model, [claim], sampling)[0]
        unit = model.spot if claim.kind == Kind.TARN else 1
        print(json.dumps({"value": price.value * unit, "stderr": price.standard_error * unit}))
        return 0
    fit = reprice_quotes(model, sampling)
    (print_json if arguments.json else print_table)(fit)
    return 0 if is_within(fit, arguments.max_bp, arguments.mean_bp) else 1


if __name__ == "__main__":
    sys.exit(main())
