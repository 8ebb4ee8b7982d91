// Counts latencies in fixed memory.
#ifndef LISTDEC_CLIENT_CLI_LOAD_HISTOGRAM_H_
#define LISTDEC_CLIENT_CLI_LOAD_HISTOGRAM_H_

#include <chrono>
#include <cstdint>
#include <vector>

namespace listdec::cli {

// Each doubling of the time has 128 bins, so a percentile is less than 1% too high and never low.
class Histogram {
 public:
  struct Row {
    // The row holds the latencies below this that the previous one does not.
    double below_seconds;
    uint64_t count;
  };

  void Add(std::chrono::nanoseconds latency);

  uint64_t count() const { return count_; }

  // In seconds. There must be at least one latency.
  double Min() const;
  double Mean() const;
  double Max() const;
  double Percentile(double percent) const;

  // One for each doubling, from the shortest latency to the longest.
  std::vector<Row> Rows() const;

 private:
  std::vector<uint64_t> bins_;
  uint64_t count_ = 0;
  // In nanoseconds.
  uint64_t min_ = UINT64_MAX;
  uint64_t max_ = 0;
  double sum_ = 0;
};

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_LOAD_HISTOGRAM_H_
