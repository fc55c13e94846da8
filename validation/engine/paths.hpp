// A block of paths of the four-factor model, and what each claim has paid on them.
#pragma once
#include <algorithm>
#include <vector>

#include "square_root.hpp"

// The draws of one step. The rates' are already correlated with spot's own.
struct Draws {
  Row variance, spot, domestic, foreign;
};

// The martingale parts of the factors since hedges were last set.
struct Gains {
  Row spot, variance, domestic, foreign;
};

class Paths {
 public:
  Row logSpot, variance, domestic, foreign, logDiscount;
  Gains gains;
  std::vector<Row> payoffs;

  explicit Paths(const Job& toRun)
      : payoffs(toRun.claims.size()), job(toRun), survival(toRun.claims.size()), accrued(toRun.claims.size()) {
    EACH_PATH variance[i] = job.variance.x0;
    EACH_PATH domestic[i] = job.domestic.x0;
    EACH_PATH foreign[i] = job.foreign.x0;
    for (Row& alive : survival) EACH_PATH alive[i] = 1;
  }

  void step(int from, int to, const Draws& draws) {
    const Node& start = job.nodes[from];
    const Node& end = job.nodes[to];
    double length = end.time - start.time;
    Cir heston{job.variance.x0, job.variance.kappa, job.variance.theta, start.xi};
    SquareRootStep varianceStep(heston, length, variance, draws.variance);
    SquareRootStep domesticStep(job.domestic, length, domestic, draws.domestic);
    SquareRootStep foreignStep(job.foreign, length, foreign, draws.foreign);
    readLeverage(job.slices[start.slice]);

    float dt = length;
    float rho = job.spotVariance;
    float ownShare = sqrt(1 - job.spotVariance * job.spotVariance);
    float quanto = job.spotForeign * job.foreign.xi * dt;
    float domesticShift = end.domesticShift - start.domesticShift;
    float foreignShift = end.foreignShift - start.foreignShift;
    EACH_PATH {
      // Integrals over the step go by the trapezoid rule.
      float realised = 0.5f * (variance[i] + varianceStep.next[i]) * dt;
      float expected = std::max(0.f, realised - 0.5f * varianceStep.innovation[i] * dt);
      float shared = rho * sqrtf(expected) * varianceStep.unitInnovation[i];
      float noise = leverage[i] * (shared + ownShare * sqrtf(realised) * draws.spot[i]);
      float nextForeign = std::max(0.f, foreignStep.next[i] - quanto * leverage[i] * sqrtf(foreign[i] * variance[i]));
      float domesticInterest = 0.5f * (domestic[i] + domesticStep.next[i]) * dt + domesticShift;
      float foreignInterest = 0.5f * (foreign[i] + nextForeign) * dt + foreignShift;
      stepVariance[i] = leverage[i] * leverage[i] * realised;
      lastLogSpot[i] = logSpot[i];
      logSpot[i] += domesticInterest - foreignInterest - 0.5f * stepVariance[i] + noise;
      logDiscount[i] -= domesticInterest;
      variance[i] = varianceStep.next[i];
      domestic[i] = domesticStep.next[i];
      foreign[i] = nextForeign;
      gains.spot[i] += (1 + gains.spot[i]) * noise;
      gains.variance[i] += varianceStep.innovation[i];
      gains.domestic[i] += domesticStep.innovation[i];
      gains.foreign[i] += foreignStep.innovation[i];
    }
    for (size_t claim = 0; claim < job.claims.size(); claim++)
      if (to <= job.claims[claim].lastNode) observe(claim, to);
  }

 private:
  const Job& job;
  Row leverage, stepVariance, lastLogSpot;
  std::vector<Row> survival, accrued;

  void readLeverage(const Slice& slice) {
    // Just short of the last node, so that a cell always has a right end.
    float lastCell = slice.values.size() - 1.001f;
    const float* table = slice.values.data();
    float lowest = slice.lowest;
    float cellsPerUnit = slice.cellsPerUnit;
    EACH_PATH {
      float place = std::min(std::max((logSpot[i] - lowest) * cellsPerUnit, 0.f), lastCell);
      int cell = int(place);
      leverage[i] = table[cell] + (place - cell) * (table[cell + 1] - table[cell]);
    }
  }

  // The chance that the last step's Brownian bridge reached a level: above it for a sign of 1, below for -1.
  float touchChance(int i, float level, float sign) const {
    // exp(-40) is nothing in single precision, and the floor keeps the division finite.
    constexpr float LargestExponent = 40, LeastVariance = 1e-20f;
    float gaps = std::max(0.f, sign * (level - lastLogSpot[i])) * std::max(0.f, sign * (level - logSpot[i]));
    return expf(-std::min(LargestExponent, 2 * gaps / (stepVariance[i] + LeastVariance)));
  }

  void observe(size_t index, int node) {
    const Claim& claim = job.claims[index];
    Row& payoff = payoffs[index];
    Row& alive = survival[index];
    Row& gained = accrued[index];
    float strike = claim.strike;
    float sign = claim.sign;
    float barrier = log(claim.barrier);
    float target = claim.target;
    bool isLast = node == claim.lastNode;
    if (claim.kind == Vanilla && isLast) {
      EACH_PATH payoff[i] = expf(logDiscount[i]) * std::max(0.f, sign * (expf(logSpot[i]) - strike));
    } else if (claim.kind == NoTouch) {
      EACH_PATH alive[i] *= 1 - touchChance(i, barrier, sign);
      if (isLast) EACH_PATH payoff[i] = alive[i] * expf(logDiscount[i] + logSpot[i]);
    } else if (claim.kind == Range) {
      float lower = log(claim.strike);
      EACH_PATH alive[i] *= std::max(0.f, 1 - touchChance(i, barrier, 1) - touchChance(i, lower, -1));
      if (isLast) EACH_PATH payoff[i] = alive[i] * expf(logDiscount[i]);
    } else if (claim.kind == Tarn && std::count(claim.fixingNodes.begin(), claim.fixingNodes.end(), node)) {
      EACH_PATH {
        float coupon = strike - expf(logSpot[i]);
        gained[i] += std::max(0.f, coupon);
        alive[i] = (logSpot[i] >= barrier || gained[i] >= target) ? 0 : alive[i];
        payoff[i] += alive[i] * expf(logDiscount[i]) * coupon;
      }
    }
  }
};
