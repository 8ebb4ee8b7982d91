// Payloads, binary frames, and the commands that help to choose a code.
#include <chrono>
#include <thread>

#include "client/cli/progress.h"
#include "gmock/gmock.h"
#include "server/config/config.h"
#include "tests/cli/scratch.h"
#include "tests/core/libfec.h"

namespace listdec::cli {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::StartsWith;

const std::string kDvb = "--code=dvb-204-188";

void Spoil(std::string& bytes, size_t at, size_t count) {
  for (size_t i = 0; i < count; ++i) bytes[at + i] ^= static_cast<char>(1 + (i * i + at) % 255);
}

TEST(Frames, CcsdsFramesAreThoseOfLibfecAtEveryDepth) {
  for (size_t depth = 1; depth <= 8; ++depth) {
    const std::string data = Noise(223 * depth, depth);
    std::string frame = "\x1a\xcf\xfc\x1d" + data + std::string(32 * depth, '\0');
    for (size_t j = 0; j < depth; ++j) {
      unsigned char word[255];
      for (size_t i = 0; i < 223; ++i) word[i] = data[i * depth + j];
      encode_rs_ccsds(word, word + 223, 0);
      for (size_t i = 223; i < 255; ++i) frame[4 + i * depth + j] = static_cast<char>(word[i]);
    }
    Words words = {"encode", "--code=ccsds-255-223", "--raw", "--marker=1acffc1d",
                   "--interleave=" + std::to_string(depth)};
    EXPECT_TRUE(Call(words, data).out == frame);
    Spoil(frame, 50, 17 * depth);
    words[0] = "decode";
    frame[1] ^= 7;
    EXPECT_TRUE(Call(words, frame).out == data);
  }
}

TEST(Frames, OnlyTrustedFramesArePassedOnAndAllAreCounted) {
  const std::string data = Noise(size_t{188} * 6, 1);
  std::string capture = Call({"encode", kDvb, "--raw"}, data).out;
  Spoil(capture, 204, 8);
  Spoil(capture, size_t{204} * 2, 9);
  Spoil(capture, size_t{204} * 3, 99);
  capture.resize(capture.size() - 5);
  const Outcome careful = Call({"decode", kDvb, "--raw"}, capture);
  EXPECT_EQ(careful.status, 1);
  EXPECT_TRUE(careful.out == data.substr(0, 376) + data.substr(752));
  EXPECT_THAT(careful.err, HasSubstr("6 frames: 2 clean, 2 corrected, 1 ambiguous, 1 lost\n"
                                     "listdec: left out, counting from 0: 2 3\n"));
  const Outcome bold = Call({"decode", kDvb, "--raw", "--max-chance=0.02", "--json"}, capture);
  EXPECT_TRUE(bold.out == data.substr(0, 564) + data.substr(752));
  EXPECT_EQ(bold.err, R"({"clean":2,"corrected":3,"ambiguous":0,"lost":1,"dropped":[3]})"
                      "\n");
}

TEST(Frames, ASlippedCaptureIsNotPassedOn) {
  Words words = {"encode", "--code=ccsds-255-223", "--raw", "--marker=1acffc1d"};
  const std::string capture = Call(words, Noise(2230, 1)).out;
  words[0] = "decode";
  EXPECT_THAT(Call(words, capture.substr(2)).err, HasSubstr("0 clean, 0 corrected, 10 ambiguous"));
}

TEST(Frames, NoiseIsNeverPassedOn) {
  // About 40 of these lie within 9 errors of a codeword.
  const Outcome outcome = Call({"decode", kDvb, "--raw"}, Noise(size_t{204} * 2000 + 7, 1));
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err,
              ContainsRegex("2001 frames: 0 clean, 0 corrected, [2-6][0-9] ambiguous"));
}

TEST(Frames, PayloadsCarryAnyBytesInAnyField) {
  const Words flags = {"--code=folded(n=20,k=30,folding=4,field=929)", "--raw", "--payload",
                       "--interleave=3"};
  const auto run = [&](const char* command, const std::string& input) {
    Words words = flags;
    words.insert(words.begin(), command);
    return Call(words, input);
  };
  for (const size_t size : {0, 1, 72, 1000}) {
    const std::string data = Noise(size, 1);
    std::string frames = run("encode", data).out;
    if (size > 0) Spoil(frames, 16, 130);
    const Outcome outcome = run("decode", frames);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(outcome.out == data);
  }
}

TEST(Frames, MistakesAreNamed) {
  EXPECT_THAT(Call({"encode", kDvb, "--raw"}, "short").err, HasSubstr("ends with 5 bytes"));
  EXPECT_THAT(Call({"encode", "--code=jt65", "--raw"}, "twelve bytes").err,
              HasSubstr("not in the field"));
  EXPECT_THAT(Call({"decode", kDvb, "--interleave=2"}).err, HasSubstr("add --raw"));
  EXPECT_THAT(Call({"decode", kDvb, "--raw", "--interleave=256"}).err, HasSubstr("from 1 to 255"));
  EXPECT_THAT(Call({"decode", kDvb, "--raw", "--hex"}).err, HasSubstr("do not go together"));
  EXPECT_THAT(Call({"decode", kDvb, "--raw", "--max-errors=14"}, Noise(204, 1)).err,
              HasSubstr("up to 10"));
}

TEST(Payloads, NeedTheirKey) {
  const Scratch scratch;
  Save("key", "secret");
  const std::string data("a\0\x1b", 3);
  const std::string word = Call({"encode", kDvb, "--key-file=key"}, data).out;
  const Outcome keyless = Call({"decode", kDvb, "--payload", "-o", "out"}, word);
  EXPECT_EQ(keyless.status, 1);
  EXPECT_THAT(keyless.out, HasSubstr("none holds a payload"));
  EXPECT_FALSE(std::filesystem::exists("out"));
  EXPECT_THAT(Call({"decode", kDvb, "--key-file=key", "-o", "out"}, word).out,
              HasSubstr("verified\n  payload  \"a\\x00\\x1b\"\n"));
  EXPECT_EQ(Load("out"), data);
  EXPECT_THAT(Call({"decode", kDvb, "--key-file=key", "-o", "key"}, word).err,
              HasSubstr("is the key file"));
  EXPECT_THAT(Call({"decode", kDvb, "--key-file=key", "--json"}, word).out,
              HasSubstr(R"("payload":"YQAb")"));
  EXPECT_THAT(Call({"encode", kDvb, "--payload"}, Noise(180, 1)).err,
              HasSubstr("payload of 179 bytes"));
}

TEST(Design, PrintsAConfiguration) {
  const Outcome outcome = Call({"design", "--bytes=100", "--errors=40%", "--top=2"});
  EXPECT_EQ(server::ParseConfig(outcome.out, "out").value().codes.size(), 2);
  EXPECT_EQ(Call({"design", "--bytes=9000", "--errors=0.9", "--max-symbol-bytes=1"}).status, 1);
  EXPECT_THAT(Call({"design", "--bytes=100", "--errors=40"}).err, HasSubstr("0.4 or 40%"));
}

TEST(Simulate, ShowsWhereDecodingStopsForEachKindOfDamage) {
  const auto rows = [](const char* damage, const char* errors, const char* format = "csv") {
    return Call({"simulate", "--code=folded(n=16,k=8,folding=4,field=257)", "--max-errors=7",
                 "--damage", damage, "--errors", errors, "--format", format})
        .out;
  };
  EXPECT_THAT(rows("symbols", "7..8"),
              ContainsRegex("^errors,listed,alone,mean_seconds\n7,1,1,.*\n8,0,0,"));
  EXPECT_THAT(rows("burst", "25"), HasSubstr("\n25,1,1,"));
  EXPECT_THAT(rows("elements", "25"), HasSubstr("\n25,0,0,"));
  EXPECT_THAT(rows("symbols", "7", "chart"), ContainsRegex("\n7 +100% +100% .*#{30}\n"));
  EXPECT_THAT(rows("symbols", "0..9", "svg"), ContainsRegex("^<svg .*<circle .*</svg>\n$"));
}

TEST(Help, SuggestsANameAndCompletesInBash) {
  EXPECT_THAT(Call({"describe", "--code=dvb-204-189"}).err, HasSubstr("did you mean dvb-204-188"));
  const Scratch scratch;
  Save("try", R"(source <(listdec completion bash)
      try() { COMP_WORDS=(listdec "$@"); COMP_CWORD=$#; _listdec; echo "${COMPREPLY[*]}"; }
      try re; try decode --near; try decode --code dv; try decode --algorithm = w)");
  EXPECT_EQ(Shell("bash try").out, "recover receive restore\n--nearest\ndvb-204-188\nwu\n");
}

TEST(Progress, ShowsOnlyOnATerminalAndErasesItself) {
  std::stringstream terminal;
  std::stringstream pipe;
  const Environment seen = {terminal, terminal, terminal, false, true};
  const Environment unseen = {pipe, pipe, pipe};
  {
    Progress shown(seen, "working");
    const Progress hidden(unseen, "working");
    shown.Set(1, 4);
    std::this_thread::sleep_for(std::chrono::seconds(2));
  }
  EXPECT_THAT(terminal.str(), StartsWith("\r\x1b[Kworking: 25%, 0 s"));
  EXPECT_THAT(terminal.str(), testing::EndsWith("\r\x1b[K"));
  EXPECT_EQ(pipe.str(), "");
}

}  // namespace
}  // namespace listdec::cli
