#include "common/text_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <memory>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace listdec {
namespace {

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr std::string_view kLittleEndianMark = "\xFF\xFE";
constexpr std::string_view kBigEndianMark = "\xFE\xFF";

void AppendUtf8(uint32_t code_point, std::string& text) {
  constexpr std::array<uint32_t, 4> kLeadBits = {0x00, 0xC0, 0xE0, 0xF0};
  const int trailing = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
  text.push_back(static_cast<char>(kLeadBits[trailing] | code_point >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) {
    text.push_back(static_cast<char>(0x80 | (code_point >> (6 * i) & 0x3F)));
  }
}

// Stops and returns false at half a unit or half a surrogate pair.
bool AppendUtf16(std::string_view bytes, bool big_endian, std::string& text) {
  const auto take_unit = [&]() -> uint32_t {
    const uint32_t first = static_cast<uint8_t>(bytes[0]);
    const uint32_t second = static_cast<uint8_t>(bytes[1]);
    bytes.remove_prefix(2);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  while (bytes.size() >= 2) {
    uint32_t code_point = take_unit();
    if (code_point >= 0xD800 && code_point < 0xE000) {
      if (code_point >= 0xDC00 || bytes.size() < 2) return false;
      const uint32_t low = take_unit();
      if (low < 0xDC00 || low >= 0xE000) return false;
      code_point = 0x10000 + ((code_point - 0xD800) << 10) + (low - 0xDC00);
    }
    AppendUtf8(code_point, text);
  }
  return bytes.empty();
}

absl::Status ErrorAfter(std::string_view preceding, const std::string& source, const char* reason) {
  const auto line = 1 + std::count(preceding.begin(), preceding.end(), '\n');
  return absl::InvalidArgumentError(absl::StrCat(source, ":", line, ": ", reason));
}

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

absl::StatusOr<std::string> DecodeText(std::string_view bytes, const std::string& source) {
  std::string text;
  bool intact = true;
  if (bytes.starts_with(kLittleEndianMark) || bytes.starts_with(kBigEndianMark)) {
    intact = AppendUtf16(bytes.substr(2), bytes.starts_with(kBigEndianMark), text);
  } else {
    text = bytes.substr(bytes.starts_with(kUtf8Mark) ? kUtf8Mark.size() : 0);
  }
  absl::StrReplaceAll({{"\r\n", "\n"}, {"\r", "\n"}}, &text);

  if (const size_t nul = text.find('\0'); nul != std::string::npos) {
    return ErrorAfter(
        std::string_view(text).substr(0, nul), source,
        "found a NUL character; text must be UTF-8, or UTF-16 with a byte-order mark");
  }
  if (!intact) return ErrorAfter(text, source, "the UTF-16 text holds half a character");
  return text;
}

absl::StatusOr<std::string> ReadTextFile(const std::string& path) {
  const std::unique_ptr<std::FILE, FileCloser> file(std::fopen(path.c_str(), "rb"));
  if (file == nullptr) return absl::ErrnoToStatus(errno, path);
  std::string bytes;
  std::array<char, 1 << 16> buffer;
  while (std::feof(file.get()) == 0) {
    const size_t count = std::fread(buffer.data(), 1, buffer.size(), file.get());
    if (std::ferror(file.get()) != 0) return absl::ErrnoToStatus(errno, path);
    bytes.append(buffer.data(), count);
  }
  return DecodeText(bytes, path);
}

}  // namespace listdec
