// Finds a command's input: in a flag, in a file or on standard input.
#ifndef LISTDEC_CLIENT_CLI_INPUT_H_
#define LISTDEC_CLIENT_CLI_INPUT_H_

#include <memory>
#include <string>

#include "absl/status/statusor.h"
#include "client/cli/cli.h"
#include "client/cli/text/parse_word.h"
#include "common/flags.h"
#include "common/source.h"

namespace listdec::cli {

// The value of `inline_flag`, or else the file that the operand names, or else standard input.
absl::StatusOr<Source> ReadInput(const Arguments& arguments, const Flag& inline_flag,
                                 const Environment& environment);

absl::StatusOr<Source> ReadFile(const std::string& path);

// The bytes of the file that the operand names, or else of standard input.
class ByteInput {
 public:
  static absl::StatusOr<ByteInput> Open(const Arguments& arguments, const Environment& environment);
  // "-" is standard input.
  static absl::StatusOr<ByteInput> Open(const std::string& path, const Environment& environment);

  const std::string& name() const { return name_; }

  // Up to that many of those that have arrived, but at least one unless the input has ended.
  absl::StatusOr<std::string> ReadSome(size_t most);

  // Fewer only at the end of the input.
  absl::StatusOr<std::string> Read(size_t count);

 private:
  ByteInput(std::string name, std::istream& stream) : name_(std::move(name)), stream_(&stream) {}

  std::string name_;
  std::istream* stream_;
  std::shared_ptr<std::istream> file_;
};

// As --hex and --decimal choose.
Base BaseOf(const Arguments& arguments);

absl::StatusOr<Notation> ReadNotation(const Arguments& arguments);

// Nothing without --payload or --key-file, and empty with the first alone.
absl::StatusOr<std::optional<std::string>> ReadPayloadKey(const Arguments& arguments);

}  // namespace listdec::cli

#endif  // LISTDEC_CLIENT_CLI_INPUT_H_
