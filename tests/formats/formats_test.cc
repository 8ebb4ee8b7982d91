// The formats as a C++ user has them. tests/cli covers them in depth through the command.
#include <fstream>
#include <random>
#include <sstream>

#include "gmock/gmock.h"
#include "listdec/catalog.h"
#include "listdec/frames.h"
#include "listdec/protect.h"
#include "tests/server/test_support.h"

namespace listdec {
namespace {

using Verdict = DecodedFrame::Verdict;

std::shared_ptr<const Code> CodeOf(const char* text) {
  return MakeCode(FindSpec(text).value()).value();
}

std::string RandomBytes(size_t count) {
  std::mt19937 random(1);
  std::string bytes;
  while (bytes.size() < count) bytes += static_cast<char>(random());
  return bytes;
}

std::string Contents(const std::string& path) {
  return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
}

TEST(FramesTest, EachFrameHasItsOwnVerdict) {
  const FrameCoder coder =
      FrameCoder::Make(CodeOf("ccsds-255-223"), {.depth = 2, .marker = "\x1a\xcf"}).value();
  ASSERT_EQ(coder.data_bytes(), 446);
  ASSERT_EQ(coder.frame_bytes(), 512);
  const std::string data = RandomBytes(5 * 446);
  std::string stream = coder.Encode(data).value();
  for (int i = 0; i < 34; ++i) stream[512 + 2 + i] ^= 1;
  for (int i = 0; i < 60; ++i) stream[1024 + 2 + i] ^= 1;
  stream[1536] = ~stream[1536];
  stream.resize(stream.size() - 20);

  const std::vector<DecodedFrame> frames = coder.Decode(stream).value();
  const std::vector verdicts = {Verdict::kClean, Verdict::kCorrected, Verdict::kLost,
                                Verdict::kAmbiguous, Verdict::kCorrected};
  ASSERT_EQ(frames.size(), verdicts.size());
  for (size_t i = 0; i < frames.size(); ++i) {
    EXPECT_EQ(frames[i].verdict, verdicts[i]) << i;
    EXPECT_EQ(frames[i].data, frames[i].good() ? data.substr(446 * i, 446) : "") << i;
  }
}

TEST(FramesTest, APayloadTakesAnyBytesAndNeedsItsKey) {
  const auto code = CodeOf("rs(n=40,k=20,field=929)");
  const std::string stream =
      FrameCoder::Make(code, {.payload_key = "key"})->Encode("hello").value();
  EXPECT_EQ(FrameCoder::Make(code, {.payload_key = "key"})->Decode(stream)->at(0).data, "hello");
  EXPECT_EQ(FrameCoder::Make(code, {.payload_key = ""})->Decode(stream)->at(0).verdict,
            Verdict::kLost);
  EXPECT_TRUE(IsInvalid(FrameCoder::Make(code)->Encode("hello"), "a frame takes 40"));
  EXPECT_TRUE(IsInvalid(FrameCoder::Make(code, {.depth = 0}), "depth is 0"));
}

TEST(PayloadFormatTest, MessageBytesIsTheLeastThatHoldsThePayload) {
  const auto capacity = [](uint64_t bytes) {
    return PayloadFormat::Of(
               {.spec = {}, .field_size = "256", .message_length = static_cast<uint32_t>(bytes)})
        ->capacity();
  };
  for (const uint64_t payload : {1, 245, 246, 247, 248, 65524, 65525, 65526, 65536}) {
    EXPECT_GE(capacity(PayloadFormat::MessageBytes(payload)), payload);
    EXPECT_LT(capacity(PayloadFormat::MessageBytes(payload) - 1), payload);
  }
}

TEST(ProtectFileTest, RestoresOrSaysWhatIsLost) {
  const std::string original = RandomBytes(100'000);
  const TemporaryFile in(original);
  const TemporaryFile safe("");
  const TemporaryFile out("untouched");
  EXPECT_TRUE(IsInvalid(ProtectFile(in.path(), safe.path(), {.rate = 0.1}), "rate is 0.1"));
  const Protection made = ProtectFile(in.path(), safe.path()).value();
  std::string bytes = Contents(safe.path());
  EXPECT_EQ(made.protected_bytes, bytes.size());

  const TemporaryFile ruined(bytes.substr(0, bytes.size() / 3));
  EXPECT_THAT(RestoreFile(ruined.path(), out.path())->lost,
              testing::ElementsAre(testing::FieldsAre(85 * 788, 100'000)));
  EXPECT_EQ(Contents(out.path()), "untouched");

  const TemporaryFile damaged(bytes.replace(1000, 70'000, 70'000, 'x'));
  uint64_t done = 0;
  EXPECT_TRUE(RestoreFile(damaged.path(), out.path(), [&](uint64_t now, uint64_t) {
                done = now;
              })->lost.empty());
  EXPECT_EQ(done, 1);
  EXPECT_EQ(Contents(out.path()), original);
}

}  // namespace

}  // namespace listdec
