#include "client/cli/load/histogram.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace listdec::cli {
namespace {

constexpr size_t kBinsPerDoubling = 128;

// A bin holds the times that share their length and their top eight bits.
size_t BinOf(uint64_t nanoseconds) {
  const size_t shift = std::bit_width(nanoseconds / (2 * kBinsPerDoubling));
  return shift * kBinsPerDoubling + (nanoseconds >> shift);
}

uint64_t StartOf(size_t bin) {
  const size_t shift = std::max<size_t>(bin / kBinsPerDoubling, 1) - 1;
  return uint64_t{bin - shift * kBinsPerDoubling} << shift;
}

double Seconds(uint64_t nanoseconds) { return static_cast<double>(nanoseconds) / 1e9; }

}  // namespace

void Histogram::Add(std::chrono::nanoseconds latency) {
  const uint64_t nanoseconds = std::max<int64_t>(latency.count(), 0);
  const size_t bin = BinOf(nanoseconds);
  if (bin >= bins_.size()) bins_.resize(bin + 1);
  ++bins_[bin];
  ++count_;
  min_ = std::min(min_, nanoseconds);
  max_ = std::max(max_, nanoseconds);
  sum_ += static_cast<double>(nanoseconds);
}

double Histogram::Min() const { return Seconds(min_); }
double Histogram::Mean() const { return sum_ / static_cast<double>(count_) / 1e9; }
double Histogram::Max() const { return Seconds(max_); }

double Histogram::Percentile(double percent) const {
  const auto rank = static_cast<uint64_t>(std::ceil(percent * static_cast<double>(count_) / 100));
  uint64_t seen = 0;
  for (size_t bin = BinOf(min_); bin < bins_.size(); ++bin) {
    seen += bins_[bin];
    if (seen >= rank) return Seconds(std::min(StartOf(bin + 1) - 1, max_));
  }
  return Max();
}

std::vector<Histogram::Row> Histogram::Rows() const {
  std::vector<Row> rows;
  for (size_t bin = BinOf(min_); bin < bins_.size(); ++bin) {
    if (rows.empty() || bin % kBinsPerDoubling == 0) {
      rows.push_back({Seconds(StartOf((bin / kBinsPerDoubling + 1) * kBinsPerDoubling)), 0});
    }
    rows.back().count += bins_[bin];
  }
  return rows;
}

}  // namespace listdec::cli
