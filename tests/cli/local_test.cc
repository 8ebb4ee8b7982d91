#include "absl/strings/str_split.h"
#include "gmock/gmock.h"
#include "tests/cli/call.h"
#include "tests/server/test_support.h"

namespace listdec::cli {
namespace {

using testing::HasSubstr;

const std::string kCode = "multivariate(field=17,variables=3,degree=1,order=2,systematic=true)";

std::string RawWord(const std::string& message) {
  return Call({"encode", "--code", kCode, "--message", message, "--raw-output"}).out;
}

Outcome Local(const TemporaryFile& file, Words flags) {
  flags.insert(flags.end(), {"--code", kCode, "--seed", "1", file.path()});
  flags.insert(flags.begin(), "local");
  return Call(flags);
}

TEST(LocalCommandTest, ReadsAFileThatIsDamagedAndCutOff) {
  std::string bytes = Call({"corrupt", "--code", kCode, "--raw", "--errors", "300", "--seed", "1"},
                           RawWord("3 4 6 9"))
                          .out;
  ASSERT_EQ(bytes.size(), 4 * 4913);
  bytes.replace(0, 400, 400, '\xff');
  bytes.resize(bytes.size() - 999);
  const TemporaryFile file(bytes);
  // The polynomial is 3 + x + 3y + 6z.
  const Outcome symbol = Local(file, {"--position", "2"});
  EXPECT_EQ(symbol.out, "5 1 3 6\n");
  EXPECT_THAT(symbol.err, HasSubstr("of 4913 symbols (lines"));
  EXPECT_THAT(Local(file, {"--element", "3", "--json"}).out, HasSubstr(R"({"value":["9"],)"));
}

TEST(LocalCommandTest, AdviceLeadsToEachHalfOfASplicedFile) {
  const size_t half = size_t{4} * 2456;
  const TemporaryFile file(RawWord("3 4 6 9").substr(0, half) + RawWord("1 0 0 7").substr(half));
  const Outcome found = Local(file, {"--find-advice", "--max-errors", "2500"});
  std::vector<std::string> elements;
  for (const absl::string_view advice : absl::StrSplit(found.out, '\n', absl::SkipEmpty())) {
    elements.push_back(Local(file, {"--element", "3", "--advice", std::string(advice)}).out);
  }
  EXPECT_THAT(elements, testing::UnorderedElementsAre("9\n", "7\n"));
}

TEST(LocalCommandTest, TellsNoAnswerFromMistakes) {
  const TemporaryFile empty("");
  EXPECT_EQ(Local(empty, {"--position", "2"}).status, 1);
  EXPECT_THAT(Local(empty, {}).err, HasSubstr("give one of --position"));
  EXPECT_THAT(Local(empty, {"--position", "2", "--advice", "1:x:3"}).err, HasSubstr("--advice is"));
  const Outcome text = Local(TemporaryFile(std::string(40000, '1')), {"--position", "2"});
  EXPECT_EQ(text.status, 2);
  EXPECT_THAT(text.err, HasSubstr("but a word has 19652"));
}

}  // namespace
}  // namespace listdec::cli
