"""Holds the judge to exact values. Run with: python3 -m unittest discover -s validation"""
import math
import unittest

import make_markets
from document import Model
from reprice import is_within
from simulation import ROOT, Claim, Kind, Sampling, simulate
from vanillas import reprice_quotes

EXACT_MODELS = ROOT / "tests" / "data" / "models"
QUICK = Sampling(paths=32768)


def black_scholes(vol: float) -> Model:
    no_rates = {"curve": {"times": [1], "discounts": [1]}}
    return Model({
        "spot": 1, "domestic": no_rates, "foreign": no_rates,
        "variance": {"v0": 1, "kappa": 1, "theta": 1, "xi": 0, "rho": 0},
        "leverage": {"interpolation": "linear", "slices": [{"time": 0, "spots": [1], "values": [vol]}]},
    })


class ValidationTests(unittest.TestCase):
    def test_exact_models_are_repriced_within_the_noise(self) -> None:
        paths = sorted(EXACT_MODELS.glob("*.json"))
        self.assertEqual(5, len(paths))
        for path in paths:
            with self.subTest(path.name):
                fit = reprice_quotes(Model.read(path), QUICK)
                self.assertLess(fit.noise_bp, 3)
                self.assertTrue(is_within(fit, max_bp=1, mean_bp=None), fit.worst_bp)

    def test_a_leverage_one_percent_too_high_is_caught(self) -> None:
        model = Model.read(EXACT_MODELS / "heston-2cir.json")
        for piece in model.slices:
            piece.values = [1.01 * value for value in piece.values]

        self.assertFalse(is_within(reprice_quotes(model, QUICK), max_bp=5, mean_bp=None))

    def test_a_no_touch_agrees_with_the_reflection_formula(self) -> None:
        vol = 0.1
        barrier = 1.08
        level = math.log(barrier) / vol
        # Over one year, under the foreign measure, where ln S drifts up by half its variance.
        drift = vol / 2
        below = math.erfc((drift - level) / math.sqrt(2)) / 2
        reflected = math.exp(2 * drift * level) * math.erfc((drift + level) / math.sqrt(2)) / 2

        price = simulate(black_scholes(vol), [Claim(Kind.NO_TOUCH, [1], barrier=barrier)], QUICK)[0]

        self.assertAlmostEqual(below - reflected, price.value, delta=0.01)

    def test_the_sample_markets_are_what_their_script_writes(self) -> None:
        for pair in make_markets.PAIRS:
            self.assertEqual(make_markets.text_of(pair), make_markets.path_of(pair).read_text(encoding="utf-8"))
