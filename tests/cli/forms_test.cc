// Words as other programs print them.
#include "absl/strings/str_join.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/parse_word.h"
#include "gmock/gmock.h"
#include "tests/cli/scratch.h"

namespace listdec::cli {
namespace {

using testing::HasSubstr;

// In its plainest form, or the error.
std::string Read(const std::string& text, size_t length, const Notation& notation = {},
                 const char* field = "256") {
  const Alphabet alphabet = Alphabet::Make(field, 1, 1).value();
  const auto word = ParseWord({"in", text}, alphabet, notation, length);
  return word.ok() ? FormatWord(*word, alphabet, Base::kDecimal)
                   : std::string(word.status().message());
}

TEST(Forms, EachReadsAlike) {
  for (const char* text : {
           "00000000: 4110 00ff                                A...\n",
           "00000000: 41 10  A.\n00000002: 00 ff  ..\n",
           "00000000: 01000001 00010000 00000000 11111111                    A...\n",
           "00000000  41 10 00 ff                                       |A...|\n00000004\n",
           R"(b'A\x10\0\xff')",
           R"(word = bytearray(b"A\x10" b'\x00\377'))",
           "static const uint8_t word[4] = {0x41, 0x10, 0x00, 0xFF};",
           "unsigned char in[] = {\n  0x41, 0x10, 0x00, 0xff\n};\nunsigned int in_len = 4;\n",
           "byte[] word = new byte[] {65, 16, 0, -1};",
           "byte[] word = {0x41, 0x10, 0, (byte) 0xff};",
           "word := []byte{0x41, 0x10, 0x0, 0xff}",
           "[65 16 0 255]",
           "let word: [u8; 4] = [65u8, 0x10, 0, 0b1111_1111];",
           "vec![65, 16, 0, 255]",
           "np.array([65, 16, 0, 255], dtype=np.uint8)",
           "[ 65.  16.   0. 255.]",
           "65.0, 16.0, 0.0, 2.550000e+02",
           "word = uint8([65 16 0 255]);",
           "ans =\n\n  Columns 1 through 3\n\n    65    16     0\n\n  Column 4\n\n   255\n",
           "41:10:00:FF",
           "<Buffer 41 10 00 ff>",
       }) {
    EXPECT_EQ(Read(text, 4), "65 16 0 255") << text;
  }
  EXPECT_EQ(Read("41:??:00:ff", 4), "65 ? 0 255");
  EXPECT_EQ(Read("QRAA\n/w==", 4, {.is_base64 = true}), "65 16 0 255");
}

TEST(Forms, OdIsReadInEveryRadix) {
  const Scratch scratch;
  // The run makes it print a *.
  const std::string bytes = Noise(37, 1) + std::string(70, '\0') + Noise(9, 2);
  Save("in", bytes);
  const std::string plain =
      absl::StrJoin(std::vector<int>(reinterpret_cast<const uint8_t*>(&bytes[0]),
                                     reinterpret_cast<const uint8_t*>(&bytes[bytes.size()])),
                    " ");
  for (const std::string flags : {"-tx1", "-tx1z -Ax", "-b", "-tu1 -Ad", "-td1 -v", "-tx1 -w7"})
    EXPECT_EQ(Read(Shell("od " + flags + " in").out, bytes.size()), plain) << flags;
  EXPECT_THAT(Read(Shell("od in").out, bytes.size()), HasSubstr("od -tx1"));
  EXPECT_THAT(Read(Shell("od -tx1 in | sed 2d").out, 100), HasSubstr("missing or extra"));
}

TEST(Forms, WhatCouldBeMisreadIsRefused) {
  EXPECT_THAT(Read("00000000: 44434241                             ABCD\n", 4),
              HasSubstr("xxd -e"));
  EXPECT_THAT(Read("Columns 1 through 3\n1 2\nColumn 4\n3 4", 4), HasSubstr("do not match"));
  EXPECT_THAT(Read("41:10:0:ff", 4), HasSubstr("two hexadecimal digits"));
  for (const char* text : {"-1 200 0 0", "[1, 2, ..., 3]", R"(b'\x4')", "QRAA/w=="})
    EXPECT_THAT(Read(text, 4), testing::StartsWith("in:1:")) << text;
  EXPECT_THAT(Read("-1 2 0 0", 4, {}, "257"), testing::StartsWith("in:1:1"));
}

TEST(Forms, ElementsArePackedInEitherOrder) {
  // 1111111111 0000000001 1000000000 00, and the same from the low end of each byte.
  EXPECT_EQ(Read("ff:c0:18:00", 3, {.packed = BitOrder::kHighestFirst}, "1024"), "1023 1 512");
  EXPECT_EQ(Read("ff:07:00:20", 3, {.packed = BitOrder::kLowestFirst}, "1024"), "1023 1 512");
}

}  // namespace
}  // namespace listdec::cli
