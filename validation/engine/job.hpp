// What to simulate, as simulation.py writes it. Levels are multiples of today's spot.
#pragma once
#include <cstdint>
#include <istream>
#include <vector>

// dx = kappa (theta - x) dt + xi sqrt(x) dW
struct Cir {
  double x0, kappa, theta, xi;
};

// The leverage from one time on, at even steps of ln(S/S0).
struct Slice {
  float lowest = 0;
  float cellsPerUnit = 0;
  std::vector<float> values;
};

// A time of the fine grid. The even ones make the coarse grid. A shift is the integral from 0 of a rate's shift.
struct Node {
  double time, domesticShift, foreignShift, domesticLogDiscount, foreignLogDiscount, xi;
  int slice;
};

enum Kind { Vanilla, NoTouch, Tarn, Range };

// A Range's lower barrier is its strike.
struct Claim {
  int kind = Vanilla;
  int lastNode = 0;
  double strike = 0, sign = 0, vol = 0, barrier = 0, target = 0;
  std::vector<int> fixingNodes;
};

struct Job {
  long paths = 0;
  uint64_t seed = 0;
  Cir variance{}, domestic{}, foreign{};
  double spotVariance = 0, spotDomestic = 0, spotForeign = 0, domesticForeign = 0;
  std::vector<Slice> slices;
  std::vector<Node> nodes;
  std::vector<Claim> claims;
};

// A count, and then that many items.
template <class Item>
std::istream& operator>>(std::istream& in, std::vector<Item>& items) {
  size_t count = 0;
  in >> count;
  items.resize(count);
  for (Item& item : items) in >> item;
  return in;
}

inline std::istream& operator>>(std::istream& in, Cir& cir) { return in >> cir.x0 >> cir.kappa >> cir.theta >> cir.xi; }

inline std::istream& operator>>(std::istream& in, Slice& slice) {
  return in >> slice.lowest >> slice.cellsPerUnit >> slice.values;
}

inline std::istream& operator>>(std::istream& in, Node& node) {
  in >> node.time >> node.domesticShift >> node.foreignShift;
  return in >> node.domesticLogDiscount >> node.foreignLogDiscount >> node.xi >> node.slice;
}

inline std::istream& operator>>(std::istream& in, Claim& claim) {
  in >> claim.kind >> claim.lastNode >> claim.strike >> claim.sign >> claim.vol;
  return in >> claim.barrier >> claim.target >> claim.fixingNodes;
}

inline std::istream& operator>>(std::istream& in, Job& job) {
  in >> job.paths >> job.seed >> job.variance >> job.domestic >> job.foreign;
  in >> job.spotVariance >> job.spotDomestic >> job.spotForeign >> job.domesticForeign;
  return in >> job.slices >> job.nodes >> job.claims;
}
