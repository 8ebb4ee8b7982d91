#include "listdec/identify.h"

#include "listdec/catalog.h"
#include "tests/core/code_checks.h"

namespace listdec::test {
namespace {

TEST(Identify, FindsACodeWithTheSameCodewords) {
  for (const char* description : {
           "ccsds-255-223",
           "dvb-204-188",
           "cyclic(n=100,k=80,field=2^8,modulus=391,first_root=112,root_step=11,dual_basis=true)",
           "cyclic(n=60,k=44,field=2^8,modulus=283,generator=3,first_root=1,parity_first=true)",
           "cyclic(n=50,k=34,field=2^8,gap=205)",
           "cyclic(n=31,k=19,field=2^5,modulus=41,first_root=9,root_step=3)",
           "cyclic(n=90,k=70,field=2^12,modulus=4201,first_root=1)",
           "pdf417-48-32",
           "bch(n=255,t=6,field=2^8)",
       }) {
    SCOPED_TRACE(description);
    Trials trials(FindSpec(description).value());
    std::vector<SampleWord> words;
    for (uint32_t i = 0; i < 4; ++i) {
      words.push_back({trials.code().Encode(trials.RandomMessage()).value()});
      for (uint32_t e = 0; e < 1 + i % 2; ++e) {
        uint64_t& symbol = words.back().symbols[7 * e + 3 * i];
        symbol = symbol == 0 ? 1 : 0;
      }
    }
    const std::vector<IdentifiedCode> found = Identify(words).value();
    ASSERT_FALSE(found.empty());
    EXPECT_LT(found[0].chance, IdentifiedCode::kMaxChance);
    EXPECT_EQ(found[0].errors, (std::vector<std::optional<uint32_t>>{1, 2, 1, 2}));
    const auto code = MakeCode(FindSpec(found[0].description).value()).value();
    EXPECT_EQ(code->info().message_length, trials.code().info().message_length);
    const Values fresh = trials.code().Encode(trials.RandomMessage()).value();
    EXPECT_EQ(code->Decode(Received::Word(fresh), {.max_errors = 0}).value().candidates.size(), 1);
  }
}

TEST(Identify, RandomAndIdleWordsFitNothing) {
  std::mt19937_64 random(1);
  for (const uint64_t size : {2, 16, 61, 256}) {
    std::vector<SampleWord> words(4, {Values(15)});
    EXPECT_TRUE(Identify(words).value().empty());
    for (SampleWord& word : words)
      std::ranges::generate(word.symbols, [&] { return random() % size; });
    EXPECT_TRUE(Identify(words).value().empty()) << size;
  }
}

TEST(Identify, NamesWhatIsWrongWithItsInput) {
  const auto refused = [](const std::vector<SampleWord>& words, const std::string& text) {
    ExpectError(Identify(words), absl::StatusCode::kInvalidArgument, text);
  };
  refused({}, "words");
  refused({{{1, 2, 3, 4}}, {{1, 2, 3}}}, "words[1]");
  refused({{{1, 2, 5000, 4}}}, "5000");
  refused({{{1, 2, 3, 4}, {4}}}, "erasures");
}

}  // namespace
}  // namespace listdec::test
