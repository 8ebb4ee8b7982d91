#include "client/cli/input.h"

#include <array>
#include <fstream>
#include <istream>
#include <ostream>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/command.h"
#include "common/binary_file.h"
#include "common/printable.h"
#include "common/status_macros.h"
#include "common/text_file.h"

namespace listdec::cli {
namespace {

absl::StatusOr<Source> ReadStandardInput(const Environment& environment) {
  if (environment.in_is_terminal) {
    environment.err << "listdec: reading from the terminal; end the input with Ctrl-D\n";
  }
  Source source = {.name = "<stdin>", .text = ""};
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (environment.in.good()) {
    environment.in.read(buffer.data(), buffer.size());
    bytes.append(buffer.data(), environment.in.gcount());
  }
  if (environment.in.bad()) return source.Error("cannot read it");
  ASSIGN_OR_RETURN(source.text, DecodeText(bytes, source.name));
  return source;
}

}  // namespace

absl::StatusOr<Source> ReadInput(const Arguments& arguments, const Flag& inline_flag,
                                 const Environment& environment) {
  RETURN_IF_ERROR(arguments.CheckAtMostOne({kHexFlag, kDecimalFlag}));
  const std::vector<std::string>& operands = arguments.operands();
  if (const std::optional<std::string> value = arguments.Value(inline_flag)) {
    if (!operands.empty()) {
      return absl::InvalidArgumentError(
          absl::StrCat("got both ", inline_flag.name, " and the file ", Excerpt(operands[0]),
                       "; give one of them, and put quotes around a value with spaces"));
    }
    ASSIGN_OR_RETURN(std::string text, DecodeText(*value, inline_flag.name));
    return Source{.name = inline_flag.name, .text = std::move(text)};
  }
  if (operands.empty() || operands[0] == "-") return ReadStandardInput(environment);
  return ReadFile(operands[0]);
}

absl::StatusOr<Source> ReadFile(const std::string& path) {
  ASSIGN_OR_RETURN(std::string text, ReadTextFile(path));
  return Source{.name = path, .text = std::move(text)};
}

absl::StatusOr<ByteInput> ByteInput::Open(const Arguments& arguments,
                                          const Environment& environment) {
  return Open(arguments.operands().empty() ? "-" : arguments.operands()[0], environment);
}

absl::StatusOr<ByteInput> ByteInput::Open(const std::string& path, const Environment& environment) {
  if (path == "-") {
    if (!environment.in_is_terminal) return ByteInput("<stdin>", environment.in);
    return absl::InvalidArgumentError(
        "the input is a terminal; give binary data in a FILE or a pipe");
  }
  auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
  if (!file->is_open()) return FileError("read", path);
  ByteInput input(path, *file);
  input.file_ = std::move(file);
  return input;
}

absl::StatusOr<std::string> ByteInput::Read(size_t count) {
  std::string bytes(count, '\0');
  stream_->read(bytes.data(), std::ssize(bytes));
  if (stream_->bad()) return FileError("read", name_);
  bytes.resize(stream_->gcount());
  return bytes;
}

absl::StatusOr<std::string> ByteInput::ReadSome(size_t most) {
  ASSIGN_OR_RETURN(std::string bytes, Read(1));
  for (std::streamsize arrived = 0;
       bytes.size() < most && (arrived = stream_->rdbuf()->in_avail()) > 0;) {
    const size_t had = bytes.size();
    bytes.resize(std::min<size_t>(most, had + arrived));
    if (stream_->read(&bytes[had], std::ssize(bytes) - static_cast<std::streamsize>(had)).bad())
      return FileError("read", name_);
    bytes.resize(had + stream_->gcount());
    if (bytes.size() == had) break;
  }
  return bytes;
}

absl::StatusOr<std::optional<std::string>> ReadPayloadKey(const Arguments& arguments) {
  constexpr size_t kMaxKeyBytes = 4096;
  const std::optional<std::string> path = arguments.Value(kKeyFileFlag);
  if (!path) return arguments.Has(kPayloadFlag) ? std::optional<std::string>("") : std::nullopt;
  std::ifstream file(*path, std::ios::binary);
  std::string key(kMaxKeyBytes + 1, '\0');
  if (!file.is_open() || file.read(key.data(), std::ssize(key)).bad())
    return FileError("read", *path);
  key.resize(file.gcount());
  if (!key.empty() && key.size() <= kMaxKeyBytes) return key;
  return absl::InvalidArgumentError(absl::StrCat("--key-file is ", Quoted(*path),
                                                 ", but must hold 1 to ", kMaxKeyBytes, " bytes"));
}

absl::StatusOr<Notation> ReadNotation(const Arguments& arguments) {
  Notation notation = {BaseOf(arguments), arguments.Has(kBase64Flag)};
  if (!arguments.Has(kPackedFlag)) return notation;
  ASSIGN_OR_RETURN(const std::string order, arguments.Choice(kPackedFlag, {"msb", "lsb"}));
  notation.packed = order == "msb" ? BitOrder::kHighestFirst : BitOrder::kLowestFirst;
  return notation;
}

Base BaseOf(const Arguments& arguments) {
  if (arguments.Has(kDecimalFlag)) return Base::kPaddedDecimal;
  return arguments.Has(kHexFlag) ? Base::kHex : Base::kDecimal;
}

}  // namespace listdec::cli
