"""The fields of a model document that define its SDE, read with no code of the product's."""
import bisect
import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]

# Below this vol of a CIR factor the bond formula loses its digits, and the factor is as good as deterministic.
LEAST_XI = 1e-5


@dataclass(frozen=True)
class Cir:
    """dx = kappa (theta - x) dt + xi sqrt(x) dW. The default stays at zero."""

    x0: float = 0.0
    kappa: float = 1.0
    theta: float = 0.0
    xi: float = 0.0

    def log_bond(self, time: float) -> float:
        if self.xi < LEAST_XI:
            decayed_time = -math.expm1(-self.kappa * time) / self.kappa if self.kappa else time
            return -self.theta * time - (self.x0 - self.theta) * decayed_time
        nu = math.sqrt(self.kappa**2 + 2 * self.xi**2)
        # kappa - nu, without the cancellation.
        gap = -2 * self.xi**2 / (self.kappa + nu)
        decayed = -math.expm1(-nu * time)
        level = 2 * self.kappa * self.theta / self.xi**2 * (gap * time / 2 - math.log1p(gap * decayed / (2 * nu)))
        return level - self.x0 * 2 * decayed / (2 * nu + gap * decayed)


class Rate:
    """A currency's short rate: a CIR factor, and the shift that gives back its curve."""

    def __init__(self, side: Json) -> None:
        cir = side.get("cir")
        self.cir = Cir(cir["g0"], cir["kappa"], cir["theta"], cir["xi"]) if cir else Cir()
        nodes = zip(side["curve"]["times"], side["curve"]["discounts"])
        self._points: list[tuple[float, float]] = [(0.0, 0.0)]
        self._points += [(time, math.log(discount)) for time, discount in nodes if time > 0]

    def log_discount(self, time: float) -> float:
        """Linear between the curve's nodes, and beyond the last."""
        index = min(max(bisect.bisect_left(self._points, (time,)), 1), len(self._points) - 1)
        start, at_start = self._points[index - 1]
        end, at_end = self._points[index]
        return at_start + (at_end - at_start) * (time - start) / (end - start)

    def integrated_shift(self, time: float) -> float:
        return self.cir.log_bond(time) - self.log_discount(time)


class Slice:
    """The leverage from one time on: straight lines or a natural cubic spline in spot."""

    def __init__(self, piece: Json, is_cubic: bool) -> None:
        self.time: float = piece["time"]
        self.spots: list[float] = piece["spots"]
        self.values: list[float] = piece["values"]
        self._curvatures = self._solve_curvatures() if is_cubic else [0.0] * len(self.spots)

    def at(self, spot: float) -> float:
        right = min(max(bisect.bisect_left(self.spots, spot), 1), len(self.spots) - 1)
        width = self.spots[right] - self.spots[right - 1]
        share = (spot - self.spots[right - 1]) / width
        rest = 1 - share
        bend = (rest**3 - rest) * self._curvatures[right - 1] + (share**3 - share) * self._curvatures[right]
        return rest * self.values[right - 1] + share * self.values[right] + bend * width**2 / 6

    def _solve_curvatures(self) -> list[float]:
        """The spline's tridiagonal system, by Thomas's method."""
        count = len(self.spots)
        curvatures = [0.0] * count
        upper = [0.0] * count
        for k in range(1, count - 1):
            left = self.spots[k] - self.spots[k - 1]
            right = self.spots[k + 1] - self.spots[k]
            turn = (self.values[k + 1] - self.values[k]) / right - (self.values[k] - self.values[k - 1]) / left
            pivot = 2 * (left + right) - left * upper[k - 1]
            upper[k] = right / pivot
            curvatures[k] = (6 * turn - left * curvatures[k - 1]) / pivot
        for k in range(count - 2, 0, -1):
            curvatures[k] -= upper[k] * curvatures[k + 1]
        return curvatures


class Model:
    """A model document."""

    def __init__(self, document: Json) -> None:
        variance = document["variance"]
        correlation = document.get("correlation") or {}
        is_cubic = {"cubicSpline": True, "linear": False}[document["leverage"]["interpolation"]]
        terms = variance.get("xiTerms") or [{"time": 0.0, "xi": variance["xi"]}]
        self.spot: float = document["spot"]
        self.domestic = Rate(document["domestic"])
        self.foreign = Rate(document["foreign"])
        self.variance = Cir(variance["v0"], variance["kappa"], variance["theta"], variance["xi"])
        self.xi_starts: list[float] = [term["time"] for term in terms]
        self.xi_values: list[float] = [term["xi"] for term in terms]
        self.correlations: list[float] = [variance["rho"]]
        self.correlations += [correlation.get(name, 0) for name in ("spotDomestic", "spotForeign", "domesticForeign")]
        self.slices = [Slice(piece, is_cubic) for piece in document["leverage"]["slices"]]
        self.quotes: list[Json] = document.get("fit", {}).get("quotes", [])

    @staticmethod
    def read(path: Path) -> "Model":
        return Model(json.loads(path.read_text(encoding="utf-8-sig")))
