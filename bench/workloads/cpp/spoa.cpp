// Aligns noisy reads of one DNA sequence to a graph, and takes their consensus.
#include "harness.h"
#include <spoa/spoa.hpp>

static std::vector<std::string> reads(10);

void prepare() {
  for (uint32_t seed = 0; seed < reads.size(); seed++) {
    uint32_t original = 1, errors = seed + 2;
    for (int base = 0; base < 500; base++) {
      uint32_t right = draw(&original) >> 22, fate = draw(&errors) % 100;
      if (fate >= 6) reads[seed] += "ACGT"[right];
      if (fate >= 3 && fate < 9) reads[seed] += "ACGT"[draw(&errors) >> 22];
    }
  }
}

static void align(int8_t gap_extension) {
  auto engine = spoa::AlignmentEngine::Create(spoa::AlignmentType::kNW, 5, -4, -8, gap_extension);
  spoa::Graph graph;
  for (const std::string &read : reads) graph.AddAlignment(engine->Align(read, graph), read);
  for (const std::string &row : graph.GenerateMultipleSequenceAlignment(true))
    absorb(row.data(), row.size());
}

const workload workloads[] = {{"linear", [] { align(-8); }}, {"affine", [] { align(-6); }}, {}};
