#include "tests/core/libfec.h"

#include <gtest/gtest.h>

#include <string>

#include "tests/core/code_checks.h"
#include "tests/core/instruction_sets.h"

namespace listdec::test {
namespace {

struct Standard {
  int bits;
  int modulus;
  int first_root;
  int root_step;
  int length;
  int dimension;
  // As many as we decode.
  uint32_t errors;
  bool dual_basis = false;
};

Values EncodeWithLibfec(const Standard& s, const Values& message) {
  std::vector<unsigned char> word(message.begin(), message.end());
  word.resize(s.length);
  const int pad = (1 << s.bits) - 1 - s.length;
  if (s.dual_basis) {
    encode_rs_ccsds(word.data(), &word[s.dimension], pad);
  } else {
    void* const codec =
        init_rs_char(s.bits, s.modulus, s.first_root, s.root_step, s.length - s.dimension, pad);
    encode_rs_char(codec, word.data(), &word[s.dimension]);
    free_rs_char(codec);
  }
  return {word.begin(), word.end()};
}

TEST(Libfec, ItsCodewordsAreOursAndDecodeAfterDamage) {
  const std::vector<Standard> standards = {{8, 391, 112, 11, 255, 223, 16, true},
                                           {8, 391, 112, 11, 160, 128, 16, true},
                                           {8, 391, 112, 11, 255, 223, 16},
                                           {8, 285, 0, 1, 204, 188, 8},
                                           {8, 285, 0, 1, 26, 9, 11},
                                           {8, 301, 1, 1, 60, 36, 13},
                                           {6, 67, 3, 1, 63, 12, 35},
                                           {4, 19, 1, 1, 7, 2, 4}};
  OnEveryInstructionSet([&] {
    for (const Standard& s : standards) {
      SCOPED_TRACE(std::to_string(s.length));
      const auto u = [](int value) { return static_cast<uint32_t>(value); };
      Trials trials({{std::to_string(1 << s.bits), u(s.modulus)},
                     CyclicReedSolomonSpec{u(s.length), u(s.dimension), 2, u(s.first_root),
                                           u(s.root_step), s.dual_basis}});
      const Values message = trials.RandomMessage();
      const Values sent = EncodeWithLibfec(s, message);
      EXPECT_EQ(*trials.code().Encode(message), sent);
      Values word = sent;
      for (size_t i = 0; i < s.errors; ++i) word[i * word.size() / s.errors] ^= 1 + i % 15;
      const DecodeResult result =
          trials.code().Decode(Received::Word(word), {s.errors, {}, true}).value();
      EXPECT_EQ(std::ranges::count(result.candidates, sent, &Candidate::codeword), 1);
    }
  });
}

}  // namespace
}  // namespace listdec::test
