// What this process takes from the machine.
#ifndef LISTDEC_SERVER_MAIN_PROCESS_H_
#define LISTDEC_SERVER_MAIN_PROCESS_H_

#include <cstddef>
#include <cstdint>
#include <thread>

namespace listdec::server {

struct ProcessUsage {
  double cpu_seconds = 0;
  uint64_t resident_bytes = 0;
  size_t open_descriptors = 0;
  uint64_t max_descriptors = 0;
};

// What cannot be read is 0.
ProcessUsage MeasureProcess();

// Takes the hard limit. The soft one is often 1024, for the sake of programs that use select.
void RaiseDescriptorLimit();

// Sends this process SIGTERM once its standard input ends.
void TerminateAtEndOfInput();

// For as long as the result lives, hands freed memory back to the kernel every few seconds.
// Resident memory then follows the load, and does not stay at its highest.
std::jthread StartReturningMemory();

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_MAIN_PROCESS_H_
