// Blocks of paths as rows of floats, and normal draws for them.
#pragma once
#include <cmath>
#include <cstdint>
#include <random>

constexpr int BlockPaths = 1024;

// The statement that follows runs for each path i of a block, vectorised.
#define EACH_PATH _Pragma("omp simd") for (int i = 0; i < BlockPaths; i++)

struct alignas(64) Row {
  float values[BlockPaths] = {};
  float& operator[](int i) { return values[i]; }
  float operator[](int i) const { return values[i]; }
};

// A xoshiro128++ generator for each path, and the Box-Muller transform.
class Normals {
 public:
  explicit Normals(uint64_t seed) {
    std::mt19937_64 seeds(seed);
    for (int i = 0; i < BlockPaths; i++) {
      s0[i] = seeds();
      s1[i] = seeds();
      s2[i] = seeds();
      s3[i] = seeds() | 1;
    }
  }

  void pair(Row& first, Row& second) {
    constexpr float Turn = 6.2831853f;
    Row radius;
    Row angle;
    uniform(radius);
    uniform(angle);
    EACH_PATH radius[i] = sqrtf(-2 * logf(radius[i]));
    EACH_PATH first[i] = radius[i] * cosf(Turn * angle[i]);
    EACH_PATH second[i] = radius[i] * sinf(Turn * angle[i]);
  }

 private:
  alignas(64) uint32_t s0[BlockPaths], s1[BlockPaths], s2[BlockPaths], s3[BlockPaths];

  // The top 23 bits, centred so that neither 0 nor 1 occurs. The shifts are the generator's own.
  void uniform(Row& out) {
    EACH_PATH {
      uint32_t sum = s0[i] + s3[i];
      uint32_t bits = ((sum << 7) | (sum >> 25)) + s0[i];
      uint32_t shifted = s1[i] << 9;
      s2[i] ^= s0[i];
      s3[i] ^= s1[i];
      s1[i] ^= s2[i];
      s0[i] ^= s3[i];
      s2[i] ^= shifted;
      s3[i] = (s3[i] << 11) | (s3[i] >> 21);
      out[i] = (float(int32_t(bits >> 9)) + 0.5f) * 0x1p-23f;
    }
  }
};
