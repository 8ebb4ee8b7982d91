#include <cmath>
#include <map>
#include <random>
#include <set>
#include <utility>

#include "formats/qr/bit_stream.h"
#include "gmock/gmock.h"
#include "tests/formats/label.h"

namespace listdec {
namespace {

using test::Blot;
using test::Camera;
using test::Label;
using test::Photo;
using test::TornFinder;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::vector<std::string> Texts(const absl::StatusOr<ScanResult>& result) {
  std::vector<std::string> texts;
  for (const QrSymbol& symbol : result.value().symbols) texts.push_back(symbol.text);
  return texts;
}

TEST(Qr, ReadsEveryVersionAndLevelOfAnotherEncoder) {
  std::set<uint32_t> masks;
  for (int version = 1; version <= 40; ++version) {
    for (int level = 0; level < 4; ++level) {
      const std::string text =
          std::string(version * version / 2, static_cast<char>('a' + version % 26)) +
          std::to_string(version * 7919 + level);
      const ScanResult result = ScanGrid(Label(text, version, level).Typed()).value();
      ASSERT_THAT(Texts(result), ElementsAre(text)) << version << " " << level;
      const QrSymbol& symbol = result.symbols[0];
      EXPECT_EQ(symbol.version, version);
      EXPECT_EQ(symbol.level, "LMQH"[level]);
      EXPECT_EQ(symbol.modules.find_first_not_of(".#"), std::string::npos);
      masks.insert(symbol.mask);
    }
  }
  EXPECT_EQ(masks.size(), 8);
}

TEST(Qr, ReadsEveryModeAndGuessesTheCharacterSet) {
  for (const std::string text :
       {"0012345678901", "HELLO $%*+-./: 42", "mixed 12345678901234 ABCDEFGHIJKLMN", "Grüße 🙂"})
    EXPECT_THAT(Texts(ScanGrid(Label(text, 0, 1).Typed())), ElementsAre(text));
  EXPECT_THAT(Texts(ScanGrid(Label("\xe9l\xe9phant", 0, 1).Typed())), ElementsAre("éléphant"));
  for (const bool as_kanji : {false, true})
    EXPECT_THAT(Texts(ScanGrid(Label("\x93\xfa\x96\x7b\xe4\xaa", 0, 1, as_kanji).Typed())),
                ElementsAre("日本茗"));
  // ECI 7 is Cyrillic; then a byte segment of one.
  EXPECT_EQ(qr::ParseSegments(std::string("\x70\x74\x01\xb6\x00", 5), 1, true).value().text, "Ж");
  // A segment that runs past the end; 1000 as three digits; a beginning without its terminator.
  EXPECT_FALSE(qr::ParseSegments("\x40\x56\x10", 1, true));
  EXPECT_FALSE(qr::ParseSegments(std::string("\x10\x0f\xe8\x00", 4), 1, true));
  EXPECT_FALSE(qr::ParseSegments("\x40\x16\x14", 1, false));
}

TEST(Qr, ReadsPhotosThatAreTurnedBentBlurredOrDamaged) {
  const std::map<std::string, Camera> cameras = {{"mirrored", {.turn = 2, .mirrors = true}},
                                                 {"inverted", {.turn = 4, .inverts = true}},
                                                 {"slanted", {.slant = 0.5F}},
                                                 {"bent", {.ripple = 0.9F}},
                                                 {"blurred", {.blur = 0.56F}},
                                                 {"small", {.dots = 2}},
                                                 {"white", Blot(0.26F, 230)},
                                                 {"black", Blot(0.26F, 30)},
                                                 {"torn", TornFinder(0.26F)},
                                                 {"scratched", test::Scratches(0.12F, 1)},
                                                 {"logo", test::Logo(0.2F)},
                                                 {"one finder", {.cover = [](float x, float y) {
                                                    return std::abs(x - y) > 0.6F ? 230.F : -1;
                                                  }}}};
  for (const auto& [name, camera] : cameras) {
    for (const int version : {3, 7}) {
      SCOPED_TRACE(name + " " + std::to_string(version));
      const std::string text = test::Address(version, version);
      const ScanResult result = ScanImage(Photo(Label(text, version, 3), camera).view()).value();
      ASSERT_THAT(Texts(result), ElementsAre(text));
      EXPECT_EQ(result.symbols[0].is_mirrored, camera.mirrors);
      EXPECT_EQ(result.symbols[0].is_light_on_dark, camera.inverts);
      EXPECT_LT(result.symbols[0].chance, 1e-5);
    }
  }
}

TEST(Qr, GivesTheCornersOfEachSymbol) {
  const Camera camera = {.turn = 0, .slant = 0};
  const Photo first(Label("first", 1, 0), camera);
  const std::string pixels = first.pixels + Photo(Label("second", 1, 0), camera).pixels;
  const ScanResult result = ScanImage({first.side, 2 * first.side, pixels}).value();
  ASSERT_THAT(Texts(result), ElementsAre("first", "second"));
  const float low = first.side / 2.F - 52;
  const float high = low + 105;
  EXPECT_THAT(result.symbols[0].corners,
              testing::Pointwise(testing::FloatNear(1.5),
                                 std::array{low, low, high, low, high, high, low, high}));
}

TEST(Qr, PastRepairItSaysWhatItFoundAndNoText) {
  for (const float grey : {30.F, 230.F}) {
    const Camera camera = {
        .cover = [=](float x, float y) { return std::min(x, y) > 0.16F ? grey : -1; }};
    const ScanResult result =
        ScanImage(Photo(Label(test::Address(7, 1), 7, 3), camera).view(), {.effort = 3}).value();
    EXPECT_THAT(result.symbols, IsEmpty());
    ASSERT_EQ(result.unread.size(), 1);
    EXPECT_EQ(result.unread[0].version, 7);
    EXPECT_NEAR(result.unread[0].missing, 0.7, 0.1);
  }
}

TEST(Qr, NoTextIsWrongAroundTheLimit) {
  std::mt19937 random(1);
  std::array<int, 2> outcomes = {};
  for (int trial = 0; trial < 120; ++trial) {
    const std::string text = std::to_string(random()) + "x";
    std::string grid = Label(text, 2, trial % 4).Typed();
    for (char& module : grid) {
      if (module != '\n' && std::cmp_less(random() % 160, trial))
        module = random() % 12 != 0 ? '?' : module == '#' ? '.' : '#';
    }
    const std::vector<std::string> texts =
        Texts(ScanGrid(grid, {.effort = 1, .prefix = trial % 3 == 0 ? "wrong" : ""}));
    EXPECT_THAT(texts, testing::Each(text));
    ++outcomes[texts.size()];
  }
  EXPECT_THAT(outcomes, testing::Each(testing::Gt(20)));
}

TEST(Qr, PaddingAndAPrefixCountAsKnownAndTheFormatMayBeGone) {
  const auto right = [](float x, float) { return x > 0.62F; };
  const std::string text = "https://example.test/menu/item/a7";
  const std::string grid = Label(text, 3, 0).Typed(right);
  EXPECT_THAT(Texts(ScanGrid(grid, {.effort = 2})), IsEmpty());
  EXPECT_THAT(Texts(ScanGrid(grid, {.prefix = "https://example.test/menu/"})), ElementsAre(text));
  const auto middle = [](float x, float y) { return x > 0.35F && x < 0.75F && y > 0.1F; };
  EXPECT_THAT(Texts(ScanGrid(Label("short", 3, 0).Typed(middle))), ElementsAre("short"));
  const auto formats = [](float x, float y) {
    return static_cast<int>(21 * x) == 8 || static_cast<int>(21 * y) == 8;
  };
  const ScanResult result = ScanGrid(Label("seven b", 1, 3).Typed(formats)).value();
  ASSERT_THAT(Texts(result), ElementsAre("seven b"));
  EXPECT_EQ(result.symbols[0].level, 'H');
}

TEST(Qr, BadInputIsNamedAndWorkCanBeStopped) {
  const auto fault = [](const absl::StatusOr<ScanResult>& result) {
    return std::string(result.status().message());
  };
  EXPECT_THAT(fault(ScanImage({2, 2, "abc"})), HasSubstr("image.pixels has 3 bytes"));
  EXPECT_THAT(fault(ScanImage({60000, 60000, ""})), HasSubstr("at most 128000000"));
  EXPECT_THAT(fault(ScanGrid("", {.effort = 11})), HasSubstr("effort is 11"));
  EXPECT_THAT(fault(ScanGrid("#.#\n#.z\n")), HasSubstr("2:3: \"z\""));
  EXPECT_THAT(fault(ScanGrid("#.#\n#.\n")), HasSubstr("2:1: this row has 2 modules"));
  EXPECT_THAT(fault(ScanGrid("#.#\n#.#\n")), HasSubstr("2 rows of 3 modules"));
  EXPECT_THAT(Texts(ScanImage({})), IsEmpty());
  Budget budget;
  budget.Cancel();
  EXPECT_TRUE(
      absl::IsCancelled(ScanImage(Photo(Label("a", 1, 0), {}).view(), {}, budget).status()));
}

}  // namespace

}  // namespace listdec
