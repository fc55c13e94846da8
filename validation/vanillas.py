"""How far a model's simulated vanillas are from its quotes, in basis points of implied vol."""
import math
from dataclasses import dataclass
from statistics import fmean

from document import Json, Model
from simulation import Claim, Estimate, Kind, Sampling, simulate

BASIS_POINTS = 1e4
# Bisection between these vols reaches the last digit in 60 halvings.
LOWEST_VOL = 1e-6
HIGHEST_VOL = 5.0
HALVINGS = 60


@dataclass(frozen=True)
class Miss:
    quote: Json
    simulated_vol: float
    error_bp: float
    standard_error_bp: float


@dataclass(frozen=True)
class Fit:
    misses: list[Miss]

    @property
    def worst_bp(self) -> float:
        return max(abs(miss.error_bp) for miss in self.misses)

    @property
    def mean_bp(self) -> float:
        return fmean(abs(miss.error_bp) for miss in self.misses)

    @property
    def noise_bp(self) -> float:
        return fmean(miss.standard_error_bp for miss in self.misses)


def black(forward: float, strike: float, deviation: float, sign: int) -> float:
    d1 = math.log(forward / strike) / deviation + deviation / 2
    return sign * (forward * _normal(sign * d1) - strike * _normal(sign * (d1 - deviation)))


def reprice_quotes(model: Model, sampling: Sampling) -> Fit:
    """Each quote is priced as the option that is out of the money."""
    claims = []
    for quote in model.quotes:
        strike = quote["strike"] / model.spot
        sign = 1 if strike >= _forward(model, quote["time"]) else -1
        claims.append(Claim(Kind.VANILLA, [quote["time"]], strike, sign, vol=quote["marketVol"]))
    prices = simulate(model, claims, sampling)
    return Fit([_miss(model, *each) for each in zip(model.quotes, claims, prices)])


def _normal(x: float) -> float:
    return math.erfc(-x / math.sqrt(2)) / 2


def _forward(model: Model, time: float) -> float:
    return math.exp(model.foreign.log_discount(time) - model.domestic.log_discount(time))


def _miss(model: Model, quote: Json, claim: Claim, price: Estimate) -> Miss:
    vol = _implied_vol(model, claim, price.value)
    bumped = _implied_vol(model, claim, price.value + price.standard_error)
    return Miss(quote, vol, BASIS_POINTS * (vol - claim.vol), BASIS_POINTS * (bumped - vol))


def _implied_vol(model: Model, claim: Claim, price: float) -> float:
    time = claim.times[-1]
    undiscounted = price / math.exp(model.domestic.log_discount(time))
    low = LOWEST_VOL
    high = HIGHEST_VOL
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        if black(_forward(model, time), claim.strike, middle * math.sqrt(time), claim.sign) < undiscounted:
            low = middle
        else:
            high = middle
    return low
