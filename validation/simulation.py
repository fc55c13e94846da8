"""Prices claims on a model by running the C++ engine, which it compiles on first use."""
import bisect
import hashlib
import math
import os
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from enum import IntEnum
from pathlib import Path

from document import Model, Slice

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ROOT / "validation" / "engine"
COMPILER = "g++ -std=c++17 -O3 -march=native -ffast-math -fopenmp-simd -pthread -Wall -Wextra".split()
# Keeps freed blocks in the process, since the engine allocates megabytes for each block of paths.
ALLOCATOR = {"MALLOC_MMAP_THRESHOLD_": "30000000", "MALLOC_TRIM_THRESHOLD_": "100000000"}

# Times closer than this, in years, are one.
SAME_TIME = 1e-9
# A coarse step is at most this many years, and at most a fiftieth of the time gone.
LONGEST_STEP = 0.01
STEPS_PER_AGE = 50
# The grid starts again each time that its age has grown by this factor, so that steps can lengthen.
AGE_RATIO = math.sqrt(2)
# Fine enough that the table adds nothing to the error of a slice with some hundred nodes.
TABLE_CELLS = 1024


class Kind(IntEnum):
    VANILLA = 0
    NO_TOUCH = 1
    TARN = 2
    RANGE = 3


@dataclass(frozen=True)
class Claim:
    """Levels are multiples of today's spot. A range's lower barrier is its strike. A vanilla's vol sets its hedge."""

    kind: Kind
    times: Sequence[float]
    strike: float = 1.0
    sign: int = 1
    vol: float = 0.0
    barrier: float = 1.0
    target: float = 0.0


@dataclass(frozen=True)
class Sampling:
    """`refine` multiplies the number of time steps."""

    paths: int = 1 << 19
    seed: int = 1
    refine: float = 1.0


@dataclass(frozen=True)
class Estimate:
    value: float
    standard_error: float


def simulate(model: Model, claims: Sequence[Claim], sampling: Sampling) -> list[Estimate]:
    job = " ".join(map(str, _job(model, claims, sampling)))
    run = subprocess.run([_engine()], input=job, capture_output=True, text=True, check=True, env=ALLOCATOR)
    return [Estimate(*map(float, line.split())) for line in run.stdout.splitlines()]


def _engine() -> Path:
    sources = b"".join(path.read_bytes() for path in sorted(SOURCES.iterdir()))
    binary = ROOT / "artifacts" / "validation" / f"reprice-{hashlib.sha256(sources).hexdigest()[:12]}"
    if not binary.exists():
        binary.parent.mkdir(parents=True, exist_ok=True)
        # Renamed when whole, so that another run never starts half a program.
        partial = binary.with_suffix(f".{os.getpid()}")
        subprocess.run([*COMPILER, *_wide_vectors(), str(SOURCES / "main.cpp"), "-o", str(partial), "-lm"], check=True)
        partial.replace(binary)
    return binary


def _wide_vectors() -> list[str]:
    """An older compiler does not know a newer processor, and would leave its 512-bit vectors unused."""
    info = Path("/proc/cpuinfo")
    has_them = info.exists() and "avx512f" in info.read_text(encoding="utf-8")
    return ["-march=skylake-avx512", "-mprefer-vector-width=512"] if has_them else []


def _job(model: Model, claims: Sequence[Claim], sampling: Sampling) -> Iterator[float]:
    """In the order that engine/job.hpp reads."""
    horizon = max(claim.times[-1] for claim in claims)
    slices = [piece for piece in model.slices if piece.time < horizon]
    slice_starts = [piece.time for piece in slices]
    breaks = slice_starts + [time for time in model.xi_starts if time < horizon]
    grid = _time_grid(breaks, [time for claim in claims for time in claim.times], sampling.refine)
    rates = [model.domestic, model.foreign]

    yield from (sampling.paths, sampling.seed)
    for factor in (model.variance, model.domestic.cir, model.foreign.cir):
        yield from astuple(factor)
    yield from model.correlations
    yield len(slices)
    for piece in slices:
        yield from _table(piece, model.spot)
    yield len(grid)
    for time in grid:
        yield time
        yield from (rate.integrated_shift(time) for rate in rates)
        yield from (rate.log_discount(time) for rate in rates)
        yield model.xi_values[_holding_at(model.xi_starts, time)]
        yield _holding_at(slice_starts, time)
    yield len(claims)
    for claim in claims:
        nodes = [bisect.bisect_left(grid, time - 2 * SAME_TIME) for time in claim.times]
        yield from (claim.kind.value, nodes[-1], claim.strike, claim.sign, claim.vol, claim.barrier, claim.target)
        yield from (len(nodes), *nodes)


def _holding_at(starts: list[float], time: float) -> int:
    return max(bisect.bisect(starts, time + 2 * SAME_TIME) - 1, 0)


def _table(piece: Slice, spot: float) -> list[float]:
    """A slice at even steps of ln(S/S0): where it starts, the cells in a unit, their count and the values."""
    if len(piece.spots) == 1:
        return [0, 1, 2, piece.values[0], piece.values[0]]
    lowest = math.log(piece.spots[0] / spot)
    step = (math.log(piece.spots[-1] / spot) - lowest) / TABLE_CELLS
    values = [piece.at(spot * math.exp(lowest + step * cell)) for cell in range(TABLE_CELLS + 1)]
    return [lowest, 1 / step, len(values), *values]


def _time_grid(breaks: list[float], dates: list[float], refine: float) -> list[float]:
    """The fine grid, with an even number of steps between any two events."""
    first_date = min(dates)
    ages = [first_date / 2]
    while ages[-1] * AGE_RATIO < max(dates):
        ages.append(ages[-1] * AGE_RATIO)
    grid = [0.0]
    for event in sorted(breaks + ages + dates):
        start = grid[-1]
        if event - start > SAME_TIME:
            longest = min(LONGEST_STEP, max(start, ages[0]) / STEPS_PER_AGE) / refine
            count = 2 * math.ceil((event - start) / longest)
            grid += [start + (event - start) * step / count for step in range(1, count + 1)]
    return grid
