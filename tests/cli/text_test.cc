// The parts of the command that need no service: parsing, printing and damage.
#include <set>
#include <string>
#include <vector>

#include "client/cli/damage.h"
#include "client/cli/text/code_description.h"
#include "client/cli/text/format_word.h"
#include "client/cli/text/message_text.h"
#include "client/cli/text/parse_word.h"
#include "common/json.h"
#include "common/printable.h"
#include "gmock/gmock.h"
#include "gtest/gtest.h"
#include "listdec/alphabet.h"

namespace listdec::cli {
namespace {

using ::testing::ElementsAre;
using ::testing::StartsWith;

// Pairs of an input and what it should give.
using Cases = std::vector<std::pair<std::string, std::string>>;

Alphabet Bytes(uint32_t symbol_width = 1) { return Alphabet::Make("256", 1, symbol_width).value(); }
// 2^64 + 13.
Alphabet Large() { return Alphabet::Make("18446744073709551629", 2, 1).value(); }

// These give what was read in its plainest form, or the error.
std::string ReadWord(const std::string& text, const Alphabet& alphabet = Bytes(),
                     Base base = Base::kDecimal) {
  const auto word = ParseWord({"in", text}, alphabet, {base}, 3);
  if (!word.ok()) return std::string(word.status().message());
  return FormatWord(*word, alphabet, Base::kDecimal);
}

std::string ReadLists(const std::string& text, const Alphabet& alphabet = Bytes(),
                      size_t length = 3) {
  const auto lists = ParseLists({"in", text}, alphabet, Base::kDecimal, length);
  if (!lists.ok()) return std::string(lists.status().message());
  std::string plain;
  for (const auto& list : *lists) plain += '[' + FormatWord({list}, alphabet, Base::kDecimal) + ']';
  return plain;
}

std::string ReadCode(const std::string& text) {
  const auto spec = ParseCodeDescription({"in", text});
  return spec.ok() ? FormatCodeDescription(*spec) : std::string(spec.status().message());
}

TEST(Words, EverySpellingReadsAlike) {
  for (const char* text :
       {"26 ? 0", "26,?,0", "26; ?; 0;", "26\n?\n0\n", "\t26,\n\n ?,\n0,,,\n", "[26, ?, 0]",
        "(26 ? 0)", "{26,?,0}", "[[26], [?], [0]]", "0x1a ? 0X00", "# 1 2\n26 ?# 3\n0",
        R"(["26",null,"0"])", "'26' '?' '0'", "26\u00A0? 0"}) {
    EXPECT_EQ(ReadWord(text), "26 ? 0") << text;
  }
  EXPECT_EQ(ReadWord("1A 0x10 07", Bytes(), Base::kHex), "26 16 7");
}

TEST(Words, WhatProgramsAndPeoplePutAroundThemIsLeftOut) {
  for (const char* text :
       {"[26, None, 0]", "array([26, None,\n 0], dtype=object)", "GF([26, None, 0], order=2^8)",
        "w = (26, None, 0)", "w := [ 26, ?, 0 ];;\n", "// C\n{26, ?, 0}// end", "value\n26\n?\n0",
        "Word 3\n\n26 ? 0", "2024 capture from the probe\nfirst,second,third\n,,\n26,?,0",
        "Received word (decimal):\n26 ? 0", R"({"word":["26",null,"0"],"erasures":[1],"seed":"1"})",
        "{\n  \"id\": 7,\n  \"received\" : [26, null, 0]\n}",
        R"({"note": "not \"word\": [1]", "w\u006frd": [26, null, 0]})",
        "{\"ok\": True, # by hand\n \"in\": {\"word\": [0x1a ? 0],},}"}) {
    EXPECT_EQ(ReadWord(text), "26 ? 0") << text;
  }
  EXPECT_EQ(ReadWord("1a00\n07", Bytes(), Base::kHex), "26 0 7");
  EXPECT_EQ(ReadWord(R"({"word":["16",17,"0x12"]})", Bytes(), Base::kHex), "16 17 18");
  EXPECT_EQ(ReadWord("026 000 010", Bytes(), Base::kPaddedDecimal), "26 0 10");
  EXPECT_EQ(ReadLists("choices\n1 2\n?\n3"), "[1 2][][3]");
  EXPECT_THAT(
      ParseWeights({"in", R"({"weights": [{"3": 0.75,"4":0.25}]})"}, Bytes(), Base::kDecimal, 1)
          .value()[0]
          .symbols,
      ElementsAre(3, 4));
}

TEST(Words, WhatCouldBeMisreadIsRefused) {
  for (const auto& [text, error] : Cases{
           {"ab cd\n1 2 3", "for hexadecimal, add --hex"},
           {"O5 1\n2 3", "in:2:1: found 2 symbols"},
           {"[ Z(11)^3, Z(11), 0*Z(11) ]", "List(word, IntFFE)"},
           {"(z8^3 + z8, 1, 0)", "to_integer()"},
           {"[ 1 .. 3 ]", "write out each element"},
           {"f([1, 2, 3], [4])", "in:1:1: "},
           {R"({"received":[1,2,3],"erasures":[1]})", "write null for each"},
           {R"({"word":[1,2,null],"erasures":[1,2]})", "write null for each"},
           {R"({"word":[1,2,3],"message":[4,5,6]})", "a second array"},
           {"{\"word\":[1,2,3]}\n{\"word\":[4,5,6]}", "in:2:9: the object holds a second array"},
           {R"({"word":[1,2,3] "erasures":[1]})", "not JSON"},
           {R"({"word":[)", "not JSON"},
       }) {
    EXPECT_THAT(ReadWord(text), ::testing::HasSubstr(error));
  }
  EXPECT_THAT(ReadLists("position,choices\n0,7\n1,8,9\n2,7"),
              StartsWith("in:2:1: the first column"));
  EXPECT_THAT(ReadCode("reed_solomon { length: 010 }"),
              StartsWith("in:1:24: this number has a leading zero"));
}

TEST(Words, ErrorsGiveThePlaceAndTheCause) {
  for (const auto& [text, error] : Cases{
           {"1 2\n  256", R"(in:2:3: "256" is not an element of the field (0 to 255))"},
           {"1 2 18446744073709551617", R"(in:1:5: "18446744073709551617" is not an element)"},
           {"1 ff 3", R"(in:1:3: "ff" is not a decimal element; for hexadecimal, add --hex)"},
           {"10 07 42", R"(in:1:4: "07" has a leading zero)"},
           {"1 -200 3", R"(in:1:3: "-200" is)"},
           {"1 2.5 3", R"(in:1:3: "2.5" is)"},
           {"1 0x 3", R"(in:1:3: "0x" is not a hexadecimal)"},
           {"1 2? 3", R"(in:1:3: "2?" is not a decimal)"},
           {"1\u00A0\x1b[", R"(in:1:4: "[" is never closed)"},
           {"1 2 \x1b", R"(in:1:5: "\x1b" is not)"},
           {"1,,2,3", "in:1:3: a value is missing"},
           {"1 [] 2 3", "in:1:3: these brackets are empty"},
           {"1 2 3]", R"(in:1:6: "]" closes nothing)"},
           {"(1 2 3]", R"(in:1:7: "]" does not match "(")"},
           {"", "in: found 0 symbols, but a word of this code has 3"},
           {"1 2 3 4", "in: found 4 symbols, but a word of this code has 3"},
       }) {
    EXPECT_THAT(ReadWord(text), StartsWith(error));
  }
}

TEST(Words, WideSymbolsAreWholeOrErased) {
  EXPECT_EQ(ReadWord("1 2 ? 3 4", Bytes(2)), "(1 2) ? (3 4)");
  EXPECT_EQ(ReadWord("[[1,2],null,[3,4]]", Bytes(2)), "(1 2) ? (3 4)");
  for (const char* text : {"1 ? 2 3 4", "(1) (2 3 4) ?", "1 2 3 4 5"}) {
    EXPECT_THAT(ReadWord(text, Bytes(2)), ::testing::HasSubstr("stops after 1 element")) << text;
  }
  EXPECT_EQ(WordJson({{1, 2, 0, 0}, {1}}, Bytes(2)).Text(), R"([["1","2"],null])");
}

TEST(Words, LargeElementsAreOneNumber) {
  const auto word = ParseWord({"in", "18446744073709551628 5"}, Large(), {}, 2);
  ASSERT_TRUE(word.ok()) << word.status();
  EXPECT_THAT(word->values, ElementsAre(12, 1, 5, 0));
  EXPECT_EQ(FormatWord(*word, Large(), Base::kHex), "0x1000000000000000c 0x00000000000000005");
  EXPECT_EQ(WordJson(*word, Large()).Text(), R"(["18446744073709551628","5"])");
  EXPECT_THAT(ReadWord("18446744073709551629 0 0", Large()),
              ::testing::EndsWith("(0 to 18446744073709551628)"));
}

TEST(Alphabet, RefusesImpossibleSizes) {
  EXPECT_TRUE(Alphabet::Make("18446744073709551616", 1, 1).ok());
  EXPECT_FALSE(Alphabet::Make("18446744073709551629", 1, 1).ok());
  EXPECT_FALSE(Alphabet::Make("", 1, 1).ok());
  EXPECT_FALSE(Alphabet::Make("256", 1, 0).ok());
}

TEST(Messages, CountElementsAndHaveNoErasures) {
  EXPECT_THAT(ParseMessage({"in", "1 2 3"}, Bytes(2), {}, 3).value(), ElementsAre(1, 2, 3));
  EXPECT_EQ(ParseMessage({"in", "1 2"}, Bytes(), {}, 3).status().message(),
            "in: found 2 elements, but a message of this code has 3");
  EXPECT_EQ(ParseMessage({"in", "1 ? 3"}, Bytes(), {}, 3).status().message(),
            "in:1:3: a message cannot have erasures; give every element");
}

TEST(Messages, CarryText) {
  const std::vector<uint64_t> message = TextToMessage("é", Large(), 3).value();
  EXPECT_THAT(message, ElementsAre(0xC3, 0, 0xA9, 0, 0, 0));
  EXPECT_EQ(MessageToText(message, Large()), "é");
  EXPECT_EQ(MessageToText(std::vector<uint64_t>{65, 1}, Large()), std::nullopt);
  EXPECT_EQ(MessageToText(std::vector<uint64_t>{256, 0}, Large()), std::nullopt);
}

TEST(Lists, AreLinesOrBrackets) {
  for (const char* text : {"1 2\n?\n3\n", "# title\n1,2\n\n? # lost\n3,,\n", "[1 2] ? [3]",
                           "[[1, 2], [], [3]]", "[\n{1,\n2},\n[?], {3}\n]", "(1 2)\n()\n(3)"}) {
    EXPECT_EQ(ReadLists(text), "[1 2][][3]") << text;
  }
  for (const char* text : {"(1 2) (3 4)\n?\n5 6", "[[[1,2],[3,4]],[],[[5,6]]]"}) {
    EXPECT_EQ(ReadLists(text, Bytes(2)), "[(1 2) (3 4)][][(5 6)]") << text;
  }
  EXPECT_EQ(ReadLists("[[1, 2]]", Bytes(), 1), "[1 2]");
}

TEST(Lists, ErrorsGiveThePlaceAndTheCause) {
  for (const auto& [text, error] : Cases{
           {"1 2 3", "in: found 1 list, but this code has 3 positions"},
           {"[]", "in: found 0 lists"},
           {"1\n2\n3\u00A0100", "in:3:1: \"3\u00A0100\" is not a decimal"},
           {"1\n2 ?\n3", "in:2:3: ? erases a whole position"},
           {"[1] 2 [3]", R"(in:1:5: "2" is outside a list)"},
           {"1\n2\n3 999", R"(in:3:3: "999" is not an element)"},
       }) {
    EXPECT_THAT(ReadLists(text), StartsWith(error));
  }
}

TEST(CodeDescriptions, ReachEveryKindOfField) {
  const std::string plain = R"(field { order: "2^8" } reed_solomon { length: 9 dimension: 3 })";
  for (const auto& [text, expected] : Cases{
           {"rs(n=9,k=3,field=2^8)", plain},
           {"# mine\n Reed-Solomon ( length = 9\n K=0x3, q=\"2^8\", )\n", plain},
           {plain, plain},
           {"rs(points=[1,2], multipliers=[3 4])",
            "reed_solomon { length: 2 points { elements: [1, 2] } multipliers: [3, 4] }"},
           {"rs(powers_of=2,modulus=285)",
            "field { modulus: 285 } reed_solomon { points { powers_of: 2 } }"},
           {"cyclic(dual-basis=true)", "cyclic_reed_solomon { dual_basis: true }"},
           {"folded(folding=4)", "folded_reed_solomon { folding: 4 }"},
           {"multiplicity(order=2,field=7)", R"(field { order: "7" } multiplicity { order: 2 })"},
           {"folded(subspace_evasive=2,subspace_evasive.seed=7)",
            "folded_reed_solomon { subspace_evasive { checks: 2 seed: 7 } }"},
           {"pv(encoder_polynomial=[<y_degree:2;coefficient:1;coefficient:0>,<z_degree:1>])",
            "parvaresh_vardy { encoder_polynomial { y_degree: 2 coefficient: [1, 0] } "
            "encoder_polynomial { z_degree: 1 } }"},
           {"pv(modulus=[1,1],field.modulus=19)",
            "field { modulus: 19 } parvaresh_vardy { modulus: [1, 1] }"},
       }) {
    EXPECT_EQ(ReadCode(text), expected);
  }
}

TEST(CodeDescriptions, ErrorsGiveThePlaceAndTheCause) {
  for (const auto& [text, error] : Cases{
           {"ldpc(n=7)", R"(in:1:1: "ldpc" is not a family; the families are reed_solomon (rs), )"},
           {"rs(m=7)", R"(in:1:4: "m" is not a key of this family; its keys are length (n), )"},
           {"rs(255,223)", "in:1:4: expected KEY=VALUE"},
           {"rs(n=7,length=8)", R"(in:1:8: "length" is given twice)"},
           {"rs(n=4294967296)", R"(in:1:6: length is "4294967296", but must be a whole number)"},
           {"rs(n=-1)", R"(in:1:6: length is "-1")"},
           {"rs(n=2^8)", R"(in:1:6: length is "2^8")"},
           {"rs(n=010)", R"(in:1:6: "010" has a leading zero)"},
           {"rs(n=)", "in:1:6: expected a value"},
           {"rs(n=7", "in:1:7: expected KEY=VALUE"},
           {"rs(points=1)", "in:1:11: expected a list"},
           {"rs(points=[1", "in:1:13: expected a value, but found the end"},
           {"rs(field=\xFF)", R"(in: field.order is "\xff")"},
           {"# Nothing.", "in: no family"},
           {"rs(n=7) k=3", "in:1:9: expected the end"},
           {"reed_solomon {\n  size: 7 }", "in:2:"},
       }) {
    EXPECT_THAT(ReadCode(text), StartsWith(error));
  }
}

TEST(Printing, KeepsTextAndDisarmsControls) {
  EXPECT_EQ(Quoted("né \"☃\" \\ \n\x1b[2J"), R"("né \"☃\" \\ \n\x1b[2J")");
  // A C1 control, a lone lead byte, an overlong form and a surrogate.
  EXPECT_EQ(Printable("\xC2\x9B \xC3 \xC0\x80 \xED\xA0\x80"),
            R"(\xc2\x9b \xc3 \xc0\x80 \xed\xa0\x80)");
  EXPECT_EQ(Json("né \"\\\n\x7f\xC2\x9B").Text(), R"("né \"\\\n\u007f\u009b")");
  EXPECT_EQ(Json("\xFF").Text(), "null");
}

TEST(Damage, IsExactAndStaysInTheField) {
  for (const Alphabet& alphabet : {Alphabet::Make("2", 1, 1).value(), Bytes(3), Large()}) {
    const size_t size = alphabet.values_per_symbol();
    std::set<uint32_t> ever_changed;
    for (uint64_t seed = 0; seed < 50; ++seed) {
      const DamagedWord damaged = Damage({std::vector<uint64_t>(8 * size), {2}}, alphabet,
                                         {.errors = 4, .erasures = 2, .seed = seed})
                                      .value();
      // Printing blanks the erasures, and parsing checks the range.
      const std::string text = FormatWord(damaged.word, alphabet, Base::kDecimal);
      const Word word = ParseWord({"in", text}, alphabet, {}, 8).value();
      std::set<uint32_t> changed;
      for (size_t i = 0; i < word.values.size(); ++i) {
        if (word.values[i] != 0) changed.insert(i / size);
      }
      ASSERT_EQ(changed.size(), 4U) << text;
      ASSERT_EQ(damaged.error_positions, std::vector(changed.begin(), changed.end()));
      ASSERT_EQ(word.erasures.size(), 3U) << text;
      ever_changed.merge(changed);
    }
    EXPECT_THAT(ever_changed, ElementsAre(0, 1, 3, 4, 5, 6, 7));
  }
}

}  // namespace
}  // namespace listdec::cli
