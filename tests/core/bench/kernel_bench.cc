// The figures behind core/field/costs.cc, and NTL's for the arithmetic that we do not leave to it.
#include <NTL/GF2E.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_p.h>
#include <NTL/lzz_pE.h>
#include <NTL/lzz_pXFactoring.h>

#include "core/aligned_buffer.h"
#include "core/field/power.h"
#include "core/poly/product.h"
#include "core/poly/product_cost.h"
#include "tests/bench/workload.h"

namespace listdec::bench {
namespace {

constexpr size_t kLength = 2048;

template <class Step>
void Time(benchmark::State& state, size_t operations, const Step& step) {
  while (state.KeepRunning()) step();
  state.counters["each"] = {
      static_cast<double>(operations),
      benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert};
}

void Kernel(benchmark::State& state, const char* order, const std::string& kernel) {
  WithField(ResolveField({order}).value(), [&]<class F>(const std::shared_ptr<const F>& field) {
    using E = Element<F>;
    const E base = static_cast<E>(SmallestPrimitiveElement(field->info()).value());
    const Vector<F> values = Powers(*field, Power(*field, base, 1000003), 16385);
    const AlignedBuffer<E> buffer(2 * kLength);
    E* const a = buffer.data();
    E* const b = a + kLength;
    std::copy_n(values.begin(), 2 * kLength, a);
    const Kernels<E>& kernels = field->kernels();
    if (kernel == "AddScaled")
      Time(state, kLength, [&] { kernels.AddScaled(a, a, b, values[9], kLength); });
    if (kernel == "Multiply") Time(state, kLength, [&] { kernels.Multiply(a, a, b, kLength); });
    if (kernel == "Convolve")
      Time(state, 64 * kLength,
           [&] { kernels.AddCombination(a, b, 64, &values[64], -1, kLength); });
    if (kernel == "Inverse")
      Time(state, 64, [&] {
        for (size_t i = 0; i < 64; ++i) b[i] = field->Inverse(values[i]);
      });
    if (kernel.starts_with("Product")) {
      const View<F> factor(values.data(), std::stoul(kernel.substr(7)));
      Time(state, 1, [&] { benchmark::DoNotOptimize(Multiply(*field, factor, factor)); });
      state.counters["predicted_ns"] =
          ProductNanos(field->costs(), {.a = Real(factor.size()), .b = Real(factor.size())});
    }
    if constexpr (F::kMayBeOddPrime) {
      if (kernel != "Transform") return;
      const auto tables = field->ntt()->TablesFor(kLength);
      Time(state, kLength / 2 * std::countr_zero(kLength),
           [&] { field->ntt()->kernels().Forward(a, kLength, tables->forward()); });
    }
  });
}

template <class T>
void NtlMultiply(benchmark::State& state) {
  T a;
  T b;
  NTL::random(a);
  NTL::random(b);
  Time(state, 1, [&] { NTL::mul(a, a, b); });
}

bool RegisterAll() {
  for (const char* order :
       {"2^8", "2^16", "babybear", "mersenne31", "goldilocks", "3^5", "2^32", "65537^2", "bn254"}) {
    for (const std::string kernel : {"AddScaled", "Multiply", "Convolve", "Inverse", "Product64",
                                     "Product512", "Product2048", "Product16384"}) {
      benchmark::RegisterBenchmark(("Kernel/" + kernel + "/" + order).c_str(), Kernel, order,
                                   kernel)
          ->MinTime(0.05);
    }
  }
  for (const char* order : {"babybear", "goldilocks", "bn254"}) {
    benchmark::RegisterBenchmark((std::string("Kernel/Transform/") + order).c_str(), Kernel, order,
                                 "Transform")
        ->MinTime(0.05);
  }
  benchmark::RegisterBenchmark("Kernel/Multiply/2^32/ntl", [](benchmark::State& state) {
    const NTL::GF2EPush push(NTL::BuildSparseIrred_GF2X(32));
    NtlMultiply<NTL::GF2E>(state);
  });
  benchmark::RegisterBenchmark("Kernel/Multiply/65537^2/ntl", [](benchmark::State& state) {
    const NTL::zz_pPush prime(65537);
    const NTL::zz_pEPush push(NTL::BuildIrred_zz_pX(2));
    NtlMultiply<NTL::zz_pE>(state);
  });
  benchmark::RegisterBenchmark("Kernel/Multiply/bn254/ntl", [](benchmark::State& state) {
    const NTL::ZZ_pPush push(NTL::conv<NTL::ZZ>(ToDecimal(ResolveField({"bn254"})->size).c_str()));
    NtlMultiply<NTL::ZZ_p>(state);
  });
  return true;
}

const bool registered = RegisterAll();

}  // namespace
}  // namespace listdec::bench
