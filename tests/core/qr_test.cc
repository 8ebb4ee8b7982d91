// Blocks read out of symbols that the qrencode program draws.
#include <cstdio>
#include <string>

#include "tests/core/code_checks.h"

namespace listdec::test {
namespace {

// Version 1, which holds one block.
constexpr int kSize = 21;
using Symbol = std::vector<std::vector<bool>>;

Symbol Draw(const std::string& level, const std::string& text) {
  const std::string command = "qrencode -t ASCII -m 0 -8 -v 1 -l " + level + " -o - " + text;
  std::FILE* const pipe = popen(command.c_str(), "r");
  Symbol symbol;
  for (char line[128]; std::fgets(line, sizeof(line), pipe) != nullptr;) {
    std::vector<bool>& row = symbol.emplace_back();
    for (int x = 0; x < kSize; ++x) row.push_back(line[2 * x] == '#');
  }
  EXPECT_EQ(pclose(pipe), 0) << command;
  return symbol;
}

bool IsMasked(int mask, int y, int x) {
  const int values[] = {y + x,
                        y,
                        x % 3 != 0,
                        (y + x) % 3 != 0,
                        y / 2 + x / 3,
                        y * x % 6 != 0,
                        y * x + y * x % 3,
                        y + x + y * x % 3};
  return values[mask] % 2 == 0;
}

// ISO/IEC 18004: pairs of columns from the right, up and down in turn, around the fixed patterns.
Values ReadBlock(const Symbol& symbol) {
  const int mask = (symbol[8][2] << 2 | symbol[8][3] << 1 | symbol[8][4]) ^ 5;
  Values block(26);
  size_t bit = 0;
  bool upwards = true;
  for (int right = kSize - 1; right > 0; right -= right == 8 ? 3 : 2, upwards = !upwards) {
    for (int step = 0; step < 2 * kSize; ++step) {
      const int y = upwards ? kSize - 1 - step / 2 : step / 2;
      const int x = right - step % 2;
      if (y == 6 || (y < 9 && (x < 9 || x > 12)) || (y > 12 && x < 9)) continue;
      uint64_t& byte = block.at(bit++ / 8);
      byte = byte << 1 | (symbol[y][x] != IsMasked(mask, y, x));
    }
  }
  return block;
}

// A mode and a length, then bytes that straddle the symbols.
std::string TextOf(const Values& message) {
  const auto byte = [&](size_t i) { return (message.at(i) << 4 | message.at(i + 1) >> 4) & 0xff; };
  std::string text;
  while (text.size() < byte(0)) text += static_cast<char>(byte(text.size() + 1));
  return text;
}

TEST(Qr, ASymbolWithABlotPastHalfTheDistanceGivesItsText) {
  struct Case {
    const char* level;
    uint32_t dimension;
    const char* text;
    uint32_t errors;
  };
  for (const Case& c : {Case{"H", 9, "listdec", 13}, Case{"Q", 13, "far-past-it", 9},
                        Case{"M", 16, "half-distance", 6}}) {
    Symbol symbol = Draw(c.level, c.text);
    ASSERT_EQ(symbol.size(), kSize);
    const Trials trials({{"2^8", 285}, CyclicReedSolomonSpec{26, c.dimension}});
    const Values sent = ReadBlock(symbol);
    EXPECT_EQ(trials.code().Encode(std::span(sent).first(c.dimension)).value(), sent);

    Values word = sent;
    uint32_t errors = 0;
    for (int i = 0; errors < c.errors; ++i) {
      symbol.at(kSize - 1 - i % 12).at(kSize - 1 - i / 12) = true;
      word = ReadBlock(symbol);
      errors = 0;
      for (size_t j = 0; j < word.size(); ++j) errors += word[j] != sent[j];
    }
    ASSERT_GT(errors, trials.code().info().unique_radius);
    const DecodeResult result =
        trials.code().Decode(Received::Word(word), {.max_errors = errors, .nearest = true}).value();
    ASSERT_EQ(result.candidates.size(), 1);
    EXPECT_EQ(result.radius, c.errors);
    EXPECT_EQ(TextOf(result.candidates[0].message), c.text);
  }
}

}  // namespace
}  // namespace listdec::test
