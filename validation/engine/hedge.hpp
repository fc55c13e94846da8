// A vanilla's delta and vega hedges, which serve as controls. They are built from increments whose mean is exactly
// zero, so rough greeks cost only noise and never bias.
#pragma once
#include "paths.hpp"

// B(t) of the CIR bond, -d ln P / dx.
inline double bondSlope(const Cir& cir, double time) {
  constexpr double NoReversion = 1e-9;
  double nu = sqrt(cir.kappa * cir.kappa + 2 * cir.xi * cir.xi);
  double decayed = -expm1(-nu * time);
  return nu * time < NoReversion ? time : 2 * decayed / (2 * nu + (cir.kappa - nu) * decayed);
}

inline double meanAt(const Cir& cir, double time) { return cir.x0 + (cir.theta - cir.x0) * -expm1(-cir.kappa * time); }

// Close to the normal distribution function, and far cheaper: u / sqrt(1 + u^2) of a fitted odd polynomial u.
inline float roughNormal(float d) {
  constexpr float Linear = 0.798f, Cubic = 0.116f, Quintic = 0.021f, LargestSquare = 100;
  float square = fminf(d * d, LargestSquare);
  float u = d * (Linear + square * (Cubic + Quintic * square));
  return 0.5f + 0.5f * u / sqrtf(1 + u * u);
}

class Hedge {
 public:
  Row deltaGain, vegaGain;

  void settle(const Gains& gains) {
    EACH_PATH {
      deltaGain[i] += delta[i] * (gains.spot[i] + domesticSlope * gains.domestic[i] - foreignSlope * gains.foreign[i]);
      vegaGain[i] += vega[i] * gains.variance[i];
    }
  }

  // Black's greeks, with the variance to come scaled so that it starts at the quoted vol.
  void rebalance(const Job& job, const Claim& claim, const Paths& paths, const Row& discountedSpot, int node) {
    // A share of the quoted variance, which keeps the greeks finite where the variance factor is at zero.
    constexpr double FloorShare = 0.02;
    const Node& now = job.nodes[node];
    const Node& end = job.nodes[claim.lastNode];
    const Cir& heston = job.variance;
    double left = end.time - now.time;
    double meanVariance = heston.theta + (heston.x0 - heston.theta) * decayedTime(heston.kappa, end.time) / end.time;
    float varianceSlope = decayedTime(heston.kappa, left);
    float longRunVariance = heston.theta * (left - varianceSlope);
    float scale = claim.vol * claim.vol / meanVariance;
    float leastVariance = FloorShare * claim.vol * claim.vol * left;
    double foreignCarry = end.foreignLogDiscount - now.foreignLogDiscount;
    float offset = foreignCarry - end.domesticLogDiscount + now.domesticLogDiscount - log(claim.strike);
    float isPut = claim.sign < 0;
    float domesticMean = meanAt(job.domestic, now.time);
    float foreignMean = meanAt(job.foreign, now.time);
    domesticSlope = bondSlope(job.domestic, left);
    foreignSlope = bondSlope(job.foreign, left);
    EACH_PATH {
      float perDeviation = 1 / sqrtf(scale * (longRunVariance + varianceSlope * paths.variance[i]) + leastVariance);
      float rates = domesticSlope * (paths.domestic[i] - domesticMean);
      rates -= foreignSlope * (paths.foreign[i] - foreignMean);
      float callDelta = roughNormal((paths.logSpot[i] + offset + rates) * perDeviation + 0.5f / perDeviation);
      delta[i] = discountedSpot[i] * (callDelta - isPut);
      vega[i] = discountedSpot[i] * callDelta * (1 - callDelta) * scale * varianceSlope * perDeviation;
    }
  }

 private:
  Row delta, vega;
  float domesticSlope = 0;
  float foreignSlope = 0;
};
