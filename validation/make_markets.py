#!/usr/bin/env python3
"""Writes the invented ten-year markets of samples/markets.

They have what makes real ones hard: expiries from overnight to ten years, rate vols near 100 bp that give much of
spot's long variance, broker butterflies, and forward points with a basis. Every figure comes from the shapes below.
"""
import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

Quote = dict[str, str | float]

TIME = "2026-03-10T15:00:00Z"
DAYS_A_YEAR = 365
DEPOSITS = "ON 1W 1M 2M 3M 6M 9M 1Y".split()
SWAPS = "2Y 3Y 4Y 5Y 7Y 10Y 12Y 15Y".split()
CAPS = "1Y 2Y 3Y 4Y 5Y 7Y 10Y 12Y".split()
FORWARDS = "1W 2W 1M 2M 3M 6M 9M 1Y 18M 2Y".split()
EXPIRIES = "ON 1W 2W 3W 1M 2M 3M 6M 9M 1Y 2Y 3Y 5Y 7Y 10Y".split()
# A 10-delta quote as a multiple of the 25-delta one, as is usual in the major pairs.
WING_RISK_REVERSAL = 1.9
WING_BUTTERFLY = 3.6


@dataclass(frozen=True)
class Shape:
    """A term structure that goes from `short` to `middle` in about `years`, and then drifts by `slope` a year."""

    short: float
    middle: float
    years: float
    slope: float = 0.0

    def at(self, time: float) -> float:
        return self.middle + (self.short - self.middle) * math.exp(-time / self.years) + self.slope * time


@dataclass(frozen=True)
class Currency:
    code: str
    rate: Shape
    cap_vol: Shape
    day_basis: int


@dataclass(frozen=True)
class Pair:
    foreign: Currency
    domestic: Currency
    spot: float
    pip: float
    basis: float
    atm: Shape
    risk_reversal: Shape
    butterfly: Shape


USD = Currency("USD", Shape(0.0405, 0.0365, 1.2, 0.0003), Shape(0.0030, 0.0108, 1.2, -0.00008), 360)
EUR = Currency("EUR", Shape(0.0215, 0.0195, 0.8, 0.0005), Shape(0.0035, 0.0082, 1.3, -0.00004), 360)
JPY = Currency("JPY", Shape(0.0070, 0.0115, 1.5, 0.0004), Shape(0.0020, 0.0045, 2.0), 365)
PAIRS = [
    Pair(
        EUR, USD, spot=1.0875, pip=0.0001, basis=0.0008,
        atm=Shape(0.0930, 0.0775, 0.06, 0.00135),
        risk_reversal=Shape(-0.0050, -0.0140, 0.30, 0.0002),
        butterfly=Shape(0.0014, 0.0032, 0.70),
    ),
    Pair(
        USD, JPY, spot=148.25, pip=0.01, basis=-0.0035,
        atm=Shape(0.1120, 0.0820, 1.60, 0.0014),
        risk_reversal=Shape(-0.0140, -0.0010, 0.90, -0.0015),
        butterfly=Shape(0.0018, 0.0034, 1.00, 0.0003),
    ),
]


def years(tenor: str) -> float:
    if tenor == "ON":
        return 1 / DAYS_A_YEAR
    return int(tenor[:-1]) * {"W": 7 / DAYS_A_YEAR, "M": 1 / 12, "Y": 1}[tenor[-1]]


def rates(currency: Currency) -> Iterator[Quote]:
    for kind, tenors in (("deposit", DEPOSITS), ("swap", SWAPS)):
        for tenor in tenors:
            rate = round(currency.rate.at(years(tenor)), 6)
            yield {"type": kind, "currency": currency.code, "tenor": tenor, "rate": rate}
    for tenor in CAPS:
        vol = round(currency.cap_vol.at(years(tenor)), 6)
        yield {"type": "cap", "currency": currency.code, "tenor": tenor, "volType": "normal", "vol": vol}


def growth(currency: Currency, time: float) -> float:
    """What a deposit grows to: simply up to a year, and compounded yearly beyond."""
    rate = currency.rate.at(time) * DAYS_A_YEAR / currency.day_basis
    return 1 + rate * time if time <= 1 else math.pow(1 + rate, time)


def market(pair: Pair, name: str) -> Iterator[Quote]:
    yield from rates(pair.foreign)
    yield from rates(pair.domestic)
    yield {"type": "fxSpot", "pair": name, "rate": pair.spot}
    for tenor in FORWARDS:
        time = years(tenor)
        carry = growth(pair.domestic, time) / growth(pair.foreign, time) * math.exp(pair.basis * time)
        points = round(pair.spot * (carry - 1) / pair.pip, 2)
        yield {"type": "fxForward", "pair": name, "tenor": tenor, "points": points}
    for tenor in EXPIRIES:
        time = years(tenor)
        vols = {
            "ATM": pair.atm.at(time),
            "25RR": pair.risk_reversal.at(time),
            "25BF": pair.butterfly.at(time),
            "10RR": pair.risk_reversal.at(time) * WING_RISK_REVERSAL,
            "10BF": pair.butterfly.at(time) * WING_BUTTERFLY,
        }
        for pillar, vol in vols.items():
            yield {"type": "fxVol", "pair": name, "tenor": tenor, "pillar": pillar, "vol": round(vol, 5)}


def text_of(pair: Pair) -> str:
    quotes = market(pair, pair.foreign.code + pair.domestic.code)
    stamped = ({"type": quote["type"], "time": TIME} | quote for quote in quotes)
    return "".join(json.dumps(quote, separators=(",", ":")) + "\n" for quote in stamped)


def path_of(pair: Pair) -> Path:
    name = (pair.foreign.code + pair.domestic.code).lower()
    return Path(__file__).resolve().parent.parent / "samples" / "markets" / f"synthetic-{name}-10y.jsonl"


if __name__ == "__main__":
    for each in PAIRS:
        path_of(each).write_text(text_of(each), encoding="utf-8")
