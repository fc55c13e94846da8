// Andersen's quadratic-exponential step of a square-root process.
#pragma once
#include <algorithm>

#include "job.hpp"
#include "rows.hpp"

constexpr float RootHalf = 0.70710678f;

// (1 - exp(-kappa t)) / kappa
inline double decayedTime(double kappa, double time) {
  constexpr double NoReversion = 1e-9;
  return kappa * time < NoReversion ? time : -expm1(-kappa * time) / kappa;
}

struct SquareRootStep {
  Row next;
  Row innovation;      // The next value less its mean.
  Row unitInnovation;  // The same, scaled to a variance of one.

  SquareRootStep(const Cir& cir, double dt, const Row& now, const Row& normal) {
    // Above this ratio of variance to squared mean the exponential law takes over, as Andersen advises.
    constexpr float SwitchRatio = 1.5f;
    // These keep divisions finite at zero.
    constexpr float LeastMean = 1e-14f, LeastRatio = 1e-20f, LeastTail = 1e-30f;
    double decayed = decayedTime(cir.kappa, dt);
    float pull = cir.kappa * decayed;
    float theta = cir.theta;
    float varianceSlope = cir.xi * cir.xi * decayed * (1 - cir.kappa * decayed);
    float varianceFloor = cir.theta * cir.xi * cir.xi * cir.kappa * decayed * decayed / 2;
    Row mean;
    Row ratio;
    float highestRatio = 0;
#pragma omp simd reduction(max : highestRatio)
    for (int i = 0; i < BlockPaths; i++) {
      float variance = varianceSlope * now[i] + varianceFloor;
      mean[i] = now[i] + (theta - now[i]) * pull + LeastMean;
      ratio[i] = variance / (mean[i] * mean[i]);
      // a (b + z)^2 less its mean, in a form that survives a small ratio.
      float halfRatio = 0.5f * std::min(ratio[i], SwitchRatio);
      float root = sqrtf(1 - halfRatio);
      float linear = sqrtf(2 * root / (1 + root));
      float quadratic = sqrtf(0.5f * halfRatio) / (1 + root);
      unitInnovation[i] = linear * normal[i] + quadratic * (normal[i] * normal[i] - 1);
      innovation[i] = sqrtf(variance) * unitInnovation[i];
      highestRatio = std::max(highestRatio, ratio[i]);
    }
    if (highestRatio > SwitchRatio) {
      Row tail;
      EACH_PATH tail[i] = 0.5f * erfcf(normal[i] * RootHalf) + LeastTail;
      EACH_PATH {
        float chanceAboveZero = 2 / (ratio[i] + 1);
        float relative = std::max(0.f, logf(chanceAboveZero / tail[i])) / chanceAboveZero - 1;
        unitInnovation[i] = ratio[i] > SwitchRatio ? relative / sqrtf(ratio[i] + LeastRatio) : unitInnovation[i];
        innovation[i] = ratio[i] > SwitchRatio ? relative * mean[i] : innovation[i];
      }
    }
    EACH_PATH next[i] = std::max(0.f, mean[i] + innovation[i]);
  }
};
