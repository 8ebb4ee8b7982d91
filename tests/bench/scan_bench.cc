// Damaged QR symbols beside zxing-cpp and zbar, and whether the reader keeps to its predicted time.
// Its texts are otherwise wide.
#define ZX_USE_UTF8

#include <zbar.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <random>

#include "ZXing/ReadBarcode.h"
#include "absl/strings/str_cat.h"
#include "benchmark/benchmark.h"
#include "listdec/catalog.h"
#include "tests/formats/label.h"

namespace listdec::bench {
namespace {

using Clock = std::chrono::steady_clock;
using Damage = std::function<test::Camera(float share, uint32_t seed)>;

double MillisSince(Clock::time_point start) {
  return std::chrono::duration<double, std::milli>(Clock::now() - start).count();
}

std::string ByZxing(const test::Photo& photo) {
  const int side = static_cast<int>(photo.side);
  return ZXing::ReadBarcode({reinterpret_cast<const uint8_t*>(photo.pixels.data()), side, side,
                             ZXing::ImageFormat::Lum},
                            ZXing::DecodeHints().setFormats(ZXing::BarcodeFormat::QRCode))
      .text();
}

std::string ByZbar(const test::Photo& photo) {
  zbar::ImageScanner scanner;
  scanner.set_config(zbar::ZBAR_NONE, zbar::ZBAR_CFG_ENABLE, 0);
  scanner.set_config(zbar::ZBAR_QRCODE, zbar::ZBAR_CFG_ENABLE, 1);
  zbar::Image image(photo.side, photo.side, "Y800", photo.pixels.data(), photo.pixels.size());
  return scanner.scan(image) > 0 ? image.symbol_begin()->get_data() : "";
}

// Two photos of each version from 3 to 10.
void Scan(benchmark::State& state, const Damage& damage, float share) {
  auto& counters = state.counters;
  for (uint32_t i = 0; state.KeepRunning(); ++i) {
    const int version = 3 + static_cast<int>(i) % 8;
    const std::string text = test::Address(version, i);
    test::Camera camera = damage(share, i);
    camera.turn = 0.4F * i;
    camera.dots = 5 + i % 4;
    const test::Photo photo(test::Label(text, version, 3), camera, i);
    Clock::time_point start = Clock::now();
    const ScanResult result = ScanImage(photo.view()).value();
    const double millis = MillisSince(start);
    for (const QrSymbol& symbol : result.symbols)
      counters[symbol.text == text ? "read" : "wrong"] += 1;
    counters["ms"] += millis / state.max_iterations;
    counters["of_predicted"] = std::max<double>(
        counters["of_predicted"],
        millis / 1e3 / ScanCost(photo.pixels.size(), ScanOptions().effort).seconds);
    start = Clock::now();
    counters["zxing"] += ByZxing(photo) == text ? 1 : 0;
    counters["zxing_ms"] += MillisSince(start) / state.max_iterations;
    counters["zbar"] += ByZbar(photo) == text ? 1 : 0;
  }
}

// Noise in which about `load` times as many bits as the code has checks are nearly unknown.
void BitsCost(benchmark::State& state, const char* name, double load) {
  const auto code = MakeCode(FindSpec(name).value()).value();
  const CodeInfo& info = code->info();
  const double unsure = load * (info.length - info.message_length) / info.length;
  std::mt19937 random(1);
  std::uniform_real_distribution<float> uniform;
  std::vector<float> llrs(8 * size_t{info.length});
  double predicted = 0;
  const Clock::time_point start = Clock::now();
  while (state.KeepRunning()) {
    for (float& llr : llrs)
      llr =
          (uniform(random) < unsure / 0.8 ? 2 * uniform(random) : 7) * (random() % 2 != 0 ? 1 : -1);
    predicted += code->PlanBits(llrs, {.effort = 4}).value().seconds;
    benchmark::DoNotOptimize(code->DecodeBits(llrs, {.effort = 4}));
  }
  state.counters["of_predicted"] = MillisSince(start) / 1e3 / predicted;
}

bool RegisterAll() {
  const auto scan = [](const char* name, const Damage& damage,
                       std::initializer_list<int> percents) {
    for (const int percent : percents) {
      benchmark::RegisterBenchmark(absl::StrCat("Scan/", name, "/", percent).c_str(), Scan, damage,
                                   percent / 100.F)
          ->Iterations(16)
          ->Unit(benchmark::kMillisecond);
    }
  };
  scan("white", [](float share, uint32_t) { return test::Blot(share, 230); }, {0, 14, 33, 42, 60});
  scan("black", [](float share, uint32_t) { return test::Blot(share, 30); }, {14, 30, 42});
  scan("scratches", test::Scratches, {6, 16, 25, 50});
  scan("torn", [](float share, uint32_t) { return test::TornFinder(share); }, {2, 35, 45});
  scan("logo", [](float share, uint32_t) { return test::Logo(share); }, {14, 26, 35, 55});
  for (const char* name : {"qr-35-13", "qr-134-108", "ccsds-255-223"}) {
    for (const double load : {0.4, 0.6, 0.8, 1.0, 1.3}) {
      benchmark::RegisterBenchmark(absl::StrCat("BitsCost/", name, "/", load).c_str(), BitsCost,
                                   name, load)
          ->Iterations(20)
          ->Unit(benchmark::kMillisecond);
    }
  }
  return true;
}

const bool registered = RegisterAll();

}  // namespace

}  // namespace listdec::bench
