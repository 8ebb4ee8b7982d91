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
  // Past half the distance.
  uint32_t errors;
  bool dual_basis = false;
};

// Encodes the word's start in place, or decodes it.
Values RunLibfec(const Standard& s, const Values& given, bool encode) {
  std::vector<unsigned char> word(given.begin(), given.end());
  word.resize(s.length);
  const int pad = (1 << s.bits) - 1 - s.length;
  void* const codec =
      init_rs_char(s.bits, s.modulus, s.first_root, s.root_step, s.length - s.dimension, pad);
  if (encode && s.dual_basis) encode_rs_ccsds(word.data(), &word[s.dimension], pad);
  if (encode && !s.dual_basis) encode_rs_char(codec, word.data(), &word[s.dimension]);
  if (!encode && s.dual_basis) decode_rs_ccsds(word.data(), nullptr, 0, pad);
  if (!encode && !s.dual_basis) decode_rs_char(codec, word.data(), nullptr, 0);
  free_rs_char(codec);
  return {word.begin(), word.end()};
}

TEST(Libfec, ItsCodewordsAreOursAndDecodeAfterDamageThatDefeatsIt) {
  const std::vector<Standard> standards = {{8, 391, 112, 11, 255, 223, 18, true},
                                           {8, 391, 112, 11, 160, 128, 17, true},
                                           {8, 391, 112, 11, 255, 223, 17},
                                           {8, 285, 0, 1, 204, 188, 9},
                                           {8, 285, 0, 1, 26, 9, 13},
                                           {8, 301, 1, 1, 60, 36, 14},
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
      const Values sent = RunLibfec(s, message, true);
      EXPECT_EQ(*trials.code().Encode(message), sent);
      Values word = sent;
      for (size_t i = 0; i < s.errors; ++i) word[i * word.size() / s.errors] ^= 1 + i % 15;
      EXPECT_NE(RunLibfec(s, word, false), sent);
      const DecodeResult result =
          trials.code().Decode(Received::Word(word), {s.errors, {}, true}).value();
      EXPECT_EQ(std::ranges::count(result.candidates, sent, &Candidate::codeword), 1);
    }
  });
}

TEST(Libfec, AGapIsZerosThatAreNotSentAndParityFirstIsBackwards) {
  for (const bool parity_first : {false, true}) {
    Trials trials({{"2^8"},
                   CyclicReedSolomonSpec{.length = 30,
                                         .dimension = 20,
                                         .first_root = 1,
                                         .parity_first = parity_first,
                                         .gap = 57}});
    Values message = trials.RandomMessage();
    Values sent = RunLibfec({8, 285, 1, 1, 87, 77, 0}, message, true);
    sent.erase(sent.begin() + 20, sent.begin() + 77);
    if (parity_first) {
      std::ranges::reverse(message);
      std::ranges::reverse(sent);
    }
    EXPECT_EQ(*trials.code().Encode(message), sent);
    trials.ExpectReaches({.errors = 6});
    trials.ExpectReaches({.errors = 3, .erasures = 4});
  }
}

}  // namespace
}  // namespace listdec::test
