// The Monte Carlo engine behind reprice.py. Reads a job, and prints each claim's price and standard error.
//
// Each path is stepped twice on one Brownian motion, on a grid and on that grid halved, and the two payoffs are
// extrapolated by Richardson's rule. Vanillas are regressed on their two hedges.
#include <atomic>
#include <cstdio>
#include <iostream>
#include <memory>
#include <thread>

#include "hedge.hpp"

// Sums over paths of a claim's payoff y, its hedges a and b, and their products.
struct Sums {
  double y = 0, a = 0, b = 0, yy = 0, ya = 0, yb = 0, aa = 0, ab = 0, bb = 0;

  Sums& operator+=(const Sums& other) {
    for (auto sum : {&Sums::y, &Sums::a, &Sums::b, &Sums::yy, &Sums::ya, &Sums::yb, &Sums::aa, &Sums::ab, &Sums::bb})
      this->*sum += other.*sum;
    return *this;
  }
};

// Gives the rates their correlations with spot's own noise and with each other, by a Cholesky factor.
static void draw(const Job& job, Normals& normals, Draws& draws) {
  double ownShare = sqrt(1 - job.spotVariance * job.spotVariance);
  float domesticOnSpot = job.spotDomestic / ownShare;
  float domesticOwn = sqrt(1 - domesticOnSpot * domesticOnSpot);
  float foreignOnSpot = job.spotForeign / ownShare;
  float foreignOnDomestic = (job.domesticForeign - domesticOnSpot * foreignOnSpot) / domesticOwn;
  float foreignOwn = sqrt(1 - foreignOnSpot * foreignOnSpot - foreignOnDomestic * foreignOnDomestic);
  normals.pair(draws.variance, draws.spot);
  normals.pair(draws.domestic, draws.foreign);
  EACH_PATH {
    float shared = foreignOnSpot * draws.spot[i] + foreignOnDomestic * draws.domestic[i];
    draws.foreign[i] = shared + foreignOwn * draws.foreign[i];
    draws.domestic[i] = domesticOnSpot * draws.spot[i] + domesticOwn * draws.domestic[i];
  }
}

static void rebalance(const Job& job, Paths& paths, std::vector<Hedge>& hedges, int node) {
  Row discountedSpot;
  EACH_PATH discountedSpot[i] = expf(paths.logDiscount[i] + paths.logSpot[i]);
  for (size_t index = 0; index < job.claims.size(); index++) {
    const Claim& claim = job.claims[index];
    if (claim.kind != Vanilla || node > claim.lastNode) continue;
    hedges[index].settle(paths.gains);
    if (node < claim.lastNode) hedges[index].rebalance(job, claim, paths, discountedSpot, node);
  }
  paths.gains = {};
}

static std::vector<Sums> simulateBlock(const Job& job, uint64_t seed) {
  constexpr int StepsBetweenHedges = 4;
  Normals normals(seed);
  auto fine = std::make_unique<Paths>(job);
  auto coarse = std::make_unique<Paths>(job);
  std::vector<Hedge> hedges(job.claims.size());
  Draws first;
  Draws second;
  for (int node = 0, last = job.nodes.size() - 1;; node += 2) {
    auto endsHere = [node](const Claim& claim) { return claim.lastNode == node; };
    if (node % StepsBetweenHedges == 0 || std::any_of(job.claims.begin(), job.claims.end(), endsHere)) {
      rebalance(job, *fine, hedges, node);
      // Unused, but it compounds and would overflow.
      coarse->gains.spot = {};
    }
    if (node == last) break;
    draw(job, normals, first);
    fine->step(node, node + 1, first);
    draw(job, normals, second);
    fine->step(node + 1, node + 2, second);
    for (auto factor : {&Draws::variance, &Draws::spot, &Draws::domestic, &Draws::foreign}) {
      Row& both = first.*factor;
      const Row& later = second.*factor;
      EACH_PATH both[i] = RootHalf * (both[i] + later[i]);
    }
    coarse->step(node, node + 2, first);
  }
  std::vector<Sums> sums(job.claims.size());
  for (size_t index = 0; index < sums.size(); index++) {
    for (int i = 0; i < BlockPaths; i++) {
      double y = 2.0 * fine->payoffs[index][i] - coarse->payoffs[index][i];
      double a = hedges[index].deltaGain[i];
      double b = hedges[index].vegaGain[i];
      sums[index] += {y, a, b, y * y, y * a, y * b, a * a, a * b, b * b};
    }
  }
  return sums;
}

// The mean of y after its regression on a and b, whose true means are zero.
static void printEstimate(const Sums& sums, double paths) {
  // Keeps the regression solvable for a claim that has no hedges.
  constexpr double Ridge = 1e-30;
  double y = sums.y / paths;
  double a = sums.a / paths;
  double b = sums.b / paths;
  double ya = sums.ya / paths - y * a;
  double yb = sums.yb / paths - y * b;
  double aa = sums.aa / paths - a * a + Ridge;
  double ab = sums.ab / paths - a * b;
  double bb = sums.bb / paths - b * b + Ridge;
  double determinant = aa * bb - ab * ab;
  double onA = (ya * bb - yb * ab) / determinant;
  double onB = (yb * aa - ya * ab) / determinant;
  double residual = sums.yy / paths - y * y - onA * ya - onB * yb;
  printf("%.12g %.6g\n", y - onA * a - onB * b, sqrt(std::max(0., residual) / paths));
}

int main() {
  // A prime far above the number of blocks, so that two seeds share none.
  constexpr uint64_t SeedStride = 1000003;
  Job job;
  if (!(std::cin >> job)) {
    fputs("reprice: could not read the job\n", stderr);
    return 2;
  }
  int blocks = (job.paths + BlockPaths - 1) / BlockPaths;
  std::vector<std::vector<Sums>> results(blocks);
  std::atomic<int> next{0};
  auto work = [&] {
    for (int block = next++; block < blocks; block = next++)
      results[block] = simulateBlock(job, job.seed * SeedStride + block);
  };
  std::vector<std::thread> threads(std::max(1u, std::thread::hardware_concurrency()));
  std::generate(threads.begin(), threads.end(), [&] { return std::thread(work); });
  for (std::thread& thread : threads) thread.join();

  for (size_t claim = 0; claim < job.claims.size(); claim++) {
    Sums total;
    for (const auto& block : results) total += block[claim];
    printEstimate(total, double(blocks) * BlockPaths);
  }
}
