// Turns a fuzzer's bytes into well-formed protobuf messages, whatever fields they gain.
#ifndef LISTDEC_TESTS_FUZZ_RANDOM_MESSAGE_H_
#define LISTDEC_TESTS_FUZZ_RANDOM_MESSAGE_H_

#include <cstdint>
#include <span>
#include <string>

namespace google::protobuf {
class Message;
}  // namespace google::protobuf

namespace listdec::fuzz {

// Yields zeros once the bytes run out.
class Choices {
 public:
  explicit Choices(std::span<const uint8_t> bytes) : bytes_(bytes) {}

  uint8_t Byte();
  // Mostly small, sometimes at the edge of an integer type.
  uint64_t Number();
  std::string Rest();

  void Fill(google::protobuf::Message& message);

 private:
  std::string Text();

  std::span<const uint8_t> bytes_;
};

}  // namespace listdec::fuzz

#endif  // LISTDEC_TESTS_FUZZ_RANDOM_MESSAGE_H_
