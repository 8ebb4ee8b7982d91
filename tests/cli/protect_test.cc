#include <fcntl.h>
#include <sys/stat.h>

#include <csignal>

#include "absl/strings/escaping.h"
#include "formats/protect/layout.h"
#include "gmock/gmock.h"
#include "tests/cli/scratch.h"

namespace {
// Reads of these offsets fail, as on a bad disk.
off_t bad_begin = 0;
off_t bad_end = 0;
}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" ssize_t __real_pread(int file, void* out, size_t count, off_t at);
extern "C" ssize_t __wrap_pread(int file, void* out, size_t count, off_t at) {
  if (at >= bad_end || at + static_cast<off_t>(count) <= bad_begin)
    return __real_pread(file, out, count, at);
  errno = EIO;
  return -1;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace listdec::cli {
namespace {

using protect::Digester;
using protect::Layout;
using testing::HasSubstr;
using testing::UnorderedElementsAre;

constexpr size_t kTwoSpans = 4'200'000;

class ProtectTest : public testing::Test {
 protected:
  static std::string Protected(const std::string& bytes, const Words& flags = {}) {
    Save("in", bytes);
    const std::array<std::timespec, 2> times = {{{}, {1'700'000'000, 123'456'789}}};
    EXPECT_EQ(chmod("in", 0640) | utimensat(AT_FDCWD, "in", times.data(), 0), 0);
    Words words = {"protect", "in", "-o", "safe"};
    words.insert(words.end(), flags.begin(), flags.end());
    const Outcome outcome = Call(words);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return Load("safe");
  }

  static Outcome Restore(const std::string& bytes) {
    Save("damaged", bytes);
    return Call({"restore", "damaged", "-o", "out"});
  }

  static testing::AssertionResult Gives(const std::string& damaged, const std::string& original) {
    const Outcome outcome = Restore(damaged);
    if (outcome.status != 0) return testing::AssertionFailure() << outcome.err;
    return testing::AssertionResult(Load("out") == original) << "the bytes differ";
  }

  static std::string Numbers() {
    std::string text;
    for (int i = 0; i < 100; ++i) text += std::to_string(i) + "\n";
    return text;
  }

  static std::vector<std::string> Files() {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(".")) {
      names.push_back(entry.path().filename());
    }
    return names;
  }

  Scratch scratch_;
};

// A separate program made these files and the digest from the description in docs/files.md.
TEST_F(ProtectTest, BothVersionsArePinned) {
  EXPECT_TRUE(Gives(Load(LISTDEC_DATA_DIR "/version1.ldp"), Numbers()));
  const std::string golden = Load(LISTDEC_DATA_DIR "/version2.ldp");
  EXPECT_TRUE(Gives(golden, Numbers()));
  EXPECT_TRUE(Protected(Numbers()) == golden);
  std::string ramp(kTwoSpans, '\0');
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<char>(i % 251);
  EXPECT_EQ(absl::BytesToHexString(Digester().Add(Protected(ramp)).Finish()),
            "2a07d255e5e8bea01e807a509078bbdd");
}

// Version 1 differs in its headers and in the order of its shards, so this rewrites a later file.
std::string AsVersionOne(const std::string& safe, const std::string& original) {
  const Layout layout = Layout::Parse(safe).value();
  std::string descriptor = safe.substr(0, 14) + Digester().Add(original).Finish();
  descriptor[4] = 1;
  std::string result;
  for (uint64_t span = 0; span < layout.spans(); ++span) {
    std::string data = original.substr(span * layout.data_bytes());
    data.resize(layout.data_bytes());
    const std::string start =
        descriptor + Digester().Add(descriptor).Add(protect::LittleEndian(span)).Add(data).Finish();
    for (size_t i = 0; i < 255; ++i) {
      const std::string chunk =
          safe.substr(layout.PositionOf(span, i) * layout.shard_bytes() + layout.header_bytes(),
                      layout.chunk_bytes());
      result += start;
      result += Digester()
                    .Add(start)
                    .Add(protect::LittleEndian(255 * span + i))
                    .Add(chunk)
                    .Finish()
                    .substr(0, 8);
      result += chunk;
    }
  }
  return result;
}

TEST_F(ProtectTest, FindsItsShardsAfterSlipsInBothVersions) {
  std::string ramp(kTwoSpans, '\0');
  for (size_t i = 0; i < ramp.size(); ++i) ramp[i] = static_cast<char>(i % 251);
  EXPECT_EQ(absl::BytesToHexString(Digester().Add(AsVersionOne(Protected(ramp), ramp)).Finish()),
            "050772329f124b15a8629f0f4b94d6ca");
  for (const std::string& original : {Numbers(), ramp}) {
    const std::string latest = Protected(original);
    for (const std::string& safe : {latest, AsVersionOne(latest, original)}) {
      const size_t tenth = safe.size() / 10;
      EXPECT_TRUE(Gives("x" + safe, original));
      EXPECT_TRUE(Gives(safe.substr(tenth + 3), original));
      EXPECT_TRUE(Gives(std::string(safe).erase(7 * tenth, 1).insert(2 * tenth, Noise(tenth, 1)),
                        original));
      EXPECT_TRUE(
          Gives(std::string(safe).erase(6 * tenth, tenth).insert(tenth, safe, 0, 777), original));
    }
  }
}

TEST_F(ProtectTest, AReadErrorIsAnErasure) {
  const std::string original = Noise(300000, 1);
  const std::string safe = Protected(original);
  bad_end = off_t{4096} * 50;
  const Outcome outcome = Restore(safe);
  bad_end = 0;
  EXPECT_THAT(outcome.out, HasSubstr("could not read 204800 bytes"));
  EXPECT_TRUE(Load("out") == original);
}

TEST_F(ProtectTest, RepairsABurstOfThirtyFivePercentWhateverItHolds) {
  for (const size_t size : {0, 1, 127, 128, 70000}) {
    const std::string original = Noise(size, 1);
    const std::string small = Protected("another file", {"--rate=0.25"});
    const std::string sibling = Protected(Noise(size, 2));
    const std::string safe = Protected(original);
    EXPECT_TRUE(Gives(safe, original));
    const size_t burst = safe.size() * 35 / 100;
    for (const size_t at : {size_t{0}, safe.size() / 3, safe.size() - burst}) {
      for (std::string filling : {std::string(), Noise(burst, 3), small + small, sibling.substr(at),
                                  (safe + safe).substr(at + safe.size() / 255 * 100)}) {
        filling.resize(burst);
        EXPECT_TRUE(Gives(std::string(safe).replace(at, burst, filling), original))
            << size << " " << at;
      }
    }
  }
}

TEST_F(ProtectTest, RepairsABurstOfShardsWithForgedChecksums) {
  const std::string original = Noise(30000, 1);
  const std::string safe = Protected(original);
  const Layout layout = Layout::Parse(safe).value();
  for (const size_t first : {0, 61, 120}) {
    std::string forged = safe;
    for (size_t i = first; i < first + 91; ++i) {
      const std::string chunk = Noise(layout.chunk_bytes(), i);
      forged.replace(i * layout.shard_bytes(), layout.shard_bytes(),
                     layout.Header(i, layout.SpanDigestIn(safe), chunk) + chunk);
    }
    EXPECT_TRUE(Gives(forged, original)) << first;
  }
}

TEST_F(ProtectTest, CorrectsScatteredDamageThatSpoilsEveryChecksum) {
  const std::string original = Noise(5000, 1);
  const std::string safe = Protected(original);
  const size_t shard = safe.size() / 255;
  // Past half the distance in every column, and then less of it beside a burst.
  for (const auto& [errors, burst] : {std::pair(66, 0), std::pair(20, 80)}) {
    std::string damaged = safe;
    for (size_t j = 0; j < shard; ++j) {
      for (int e = 0; e < errors; ++e)
        damaged[(37 * j + 4 * e) % 255 * shard + j] ^= static_cast<char>(1 + e);
    }
    EXPECT_TRUE(Gives(damaged.replace(0, burst * shard, burst * shard, '\0'), original)) << errors;
  }
}

TEST_F(ProtectTest, ABurstIsSharedAmongTheSpansAndACutOffEndIsErased) {
  const std::string original = Noise(kTwoSpans, 1);
  const std::string safe = Protected(original);
  const size_t burst = safe.size() * 35 / 100;
  EXPECT_TRUE(Gives(std::string(safe).replace(99, burst, safe, burst, burst), original));
  EXPECT_TRUE(Gives(safe.substr(0, safe.size() * 51 / 100), original));
  EXPECT_TRUE(Gives(safe + Noise(999, 1), original));
}

TEST_F(ProtectTest, PastRepairOnlySalvageWrites) {
  const std::string original = Noise(kTwoSpans, 1);
  const std::string safe = Protected(original);
  Save("out", "earlier");
  // 100 chunks of 16,536 bytes are left of each span.
  const Outcome cut = Restore(safe.substr(0, safe.size() / 255 * 100));
  const std::string ranges = "these are lost: 1653600 up to 2100072, 3753672 up to 4200000\n";
  EXPECT_EQ(cut.status, 1);
  EXPECT_THAT(cut.err, HasSubstr(ranges));
  EXPECT_EQ(Load("out"), "earlier");
  EXPECT_THAT(Files(), UnorderedElementsAre("in", "safe", "damaged", "out"));

  const Outcome salvaged = Call({"restore", "damaged", "--salvage", "-o", "out"});
  EXPECT_EQ(salvaged.status, 1);
  EXPECT_THAT(salvaged.err, HasSubstr(ranges));
  EXPECT_TRUE(Load("out") == std::string(original)
                                 .replace(1653600, 446472, 446472, '\0')
                                 .replace(3753672, 446328, 446328, '\0'));
}

TEST_F(ProtectTest, CheckGivesTheMarginAndWritesNothing) {
  const std::string safe = Protected(Noise(12700, 1));
  Save("safe", safe.substr(0, safe.size() / 255 * 178));
  const Outcome outcome = Call({"restore", "safe", "--check"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out,
            "can restore 12700 bytes; 77 of 255 shards are damaged\n"
            "margin: another 20% of the weakest span may be lost\n");
  EXPECT_THAT(Files(), UnorderedElementsAre("in", "safe"));
}

TEST_F(ProtectTest, TakesPipesAndKeepsModeAndTime) {
  EXPECT_EQ(Shell(R"(seq 9999 > in; chmod 6751 in; touch -d @1234567890.5 in
      cat in | listdec protect - -o - 2> /dev/null | listdec restore - -o - 2> /dev/null | cmp - in
      listdec protect in -o safe > /dev/null; chmod 600 safe; umask 77
      listdec restore safe -o out > /dev/null; stat -c '%a %.1Y' out)")
                .out,
            "751 1234567890.5\n");
}

TEST_F(ProtectTest, AProtectedFileInsideAnotherIsOnlyData) {
  const std::string inner = Protected(Noise(9000, 1));
  const std::string outer = Protected(inner, {"--rate=0.9"});
  EXPECT_LT(outer.size(), inner.size() * 2);
  EXPECT_TRUE(Gives(outer, inner));
}

TEST_F(ProtectTest, NamesWhatIsWrongWithItsFiles) {
  std::string newer = Protected("text");
  for (size_t at = 4; at < newer.size(); at += newer.size() / 255) newer[at] = 3;
  EXPECT_THAT(Restore(newer).err, HasSubstr("format version 3"));
  EXPECT_THAT(Restore("").err, HasSubstr("was not made by"));
  EXPECT_THAT(Call({"protect", "in", "-o", "./in"}).err, HasSubstr("is the input too"));
  EXPECT_THAT(Call({"protect", "in", "-o", "."}).err, HasSubstr("must be an ordinary file"));
  EXPECT_THAT(Call({"protect", ".", "-o", "x"}).err, HasSubstr("\".\""));
  EXPECT_THAT(Call({"protect", "in", "-o", "no/x"}).err, HasSubstr("No such file"));
  EXPECT_EQ(Shell("echo kept > log; listdec protect in -o /dev/stdout >> log 2> /dev/null || true\n"
                  "head -1 log; rm log")
                .out,
            "kept\n");
  EXPECT_THAT(Call({"protect", "in"}).err, HasSubstr("IN -o OUT"));
  EXPECT_THAT(Files(), UnorderedElementsAre("in", "safe", "damaged"));
}

TEST_F(ProtectTest, KeepsAPrivateFilePrivate) {
  EXPECT_EQ(
      Shell("echo x > in; chmod 600 in; listdec protect in -o safe > /dev/null; stat -c %a safe")
          .out,
      "600\n");
}

TEST_F(ProtectTest, AFullDiskLeavesTheEarlierOutput) {
  Protected(Noise(900000, 1));
  Save("out", "earlier");
  for (const std::string command : {"protect in", "restore safe"}) {
    const Outcome outcome = Shell("ulimit -f 100; listdec " + command + " -o out");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.out, HasSubstr("cannot write"));
    EXPECT_EQ(Load("out"), "earlier");
    EXPECT_THAT(Files(), UnorderedElementsAre("in", "safe", "out"));
  }
}

TEST_F(ProtectTest, AnInterruptedWriteLeavesTheEarlierOutput) {
  Save("in", "");
  std::filesystem::resize_file("in", 1 << 29);
  Save("out", "earlier");
  const Outcome outcome = Shell(R"(listdec protect in -o out &
      until [ $(sed -n 's/^wchar: //p' /proc/$!/io) -gt 0 ]; do kill -0 $!; sleep 0.01; done
      kill -KILL $!; wait $!)");
  EXPECT_EQ(outcome.status, 128 + SIGKILL) << outcome.out;
  EXPECT_EQ(Load("out"), "earlier");
}

}  // namespace
}  // namespace listdec::cli
