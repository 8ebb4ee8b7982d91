#include "client/cli/load/workload.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/cli/damage.h"
#include "client/cli/service.h"
#include "common/printable.h"
#include "common/status_macros.h"

namespace listdec::cli {
namespace {

// For each entry of the mix: enough words that the server's branches cannot learn them, in at most
// 2^19 values (4 MiB) unless one call is larger.
constexpr uint64_t kPoolWords = 1024;
constexpr uint64_t kPoolValues = 1 << 19;
// Each takes a call to encode; words that share one differ in their damage.
constexpr size_t kPoolMessages = 32;
// 256 MiB, over one call for each entry of the mix.
constexpr uint64_t kMaxValues = 1 << 25;

struct Encoded {
  std::vector<uint64_t> message;
  Word codeword;
};

uint64_t ValuesPerWord(const ChosenCode& code) {
  return std::max<uint64_t>(1, code.info.length() * code.alphabet.values_per_symbol());
}

absl::StatusOr<Encoded> EncodeRandom(const ChosenCode& code, uint64_t seed) {
  std::vector<uint64_t> message = RandomMessage(code.alphabet, code.info.message_length(), seed);
  v1::EncodeRequest request;
  *request.mutable_code() = code.reference;
  request.mutable_message()->Assign(message.begin(), message.end());
  ASSIGN_OR_RETURN(const auto response, code.service.Call(&Client::Encode, request));
  return Encoded{std::move(message), {{response.codeword().begin(), response.codeword().end()}}};
}

absl::StatusOr<std::vector<PreparedCall>> PrepareCalls(const ChosenCode& code,
                                                       const MixEntry& entry,
                                                       const LoadSettings& settings,
                                                       std::mt19937_64& seeds) {
  const uint32_t errors = entry.errors.value_or(code.info.unique_radius());
  const std::string label = absl::StrCat(Excerpt(entry.code), " with ", Counted(errors, "error"));
  if (errors > code.info.max_radius()) {
    return absl::OutOfRangeError(
        absl::StrCat("cannot send ", label, ": the server decodes up to ", code.info.max_radius()));
  }
  const uint64_t words = std::min(kPoolWords, kPoolValues / ValuesPerWord(code));
  std::vector<PreparedCall> calls(std::max<uint64_t>(1, words / settings.batch_size));
  std::vector<Encoded> encoded;
  size_t made = 0;
  for (PreparedCall& call : calls) {
    call.label = label;
    for (uint32_t i = 0; i < settings.batch_size; ++i, ++made) {
      if (made < kPoolMessages) {
        ASSIGN_OR_RETURN(encoded.emplace_back(), EncodeRandom(code, seeds()));
      }
      const Encoded& source = encoded[made % kPoolMessages];
      ASSIGN_OR_RETURN(DamagedWord damaged,
                       Damage(source.codeword, code.alphabet, {.errors = errors, .seed = seeds()}));
      const std::vector<uint64_t>& values = damaged.word.values;
      v1::ListDecodeRequest& request = *call.batch.add_requests();
      Sent& sent = call.sent.emplace_back(Sent{{}, {}, std::move(damaged.error_positions)});
      if (settings.packs_words) {
        code.alphabet.AppendRaw(values, *request.mutable_packed_received());
        code.alphabet.AppendRaw(source.message, sent.packed_message);
      } else {
        request.mutable_received()->Assign(values.begin(), values.end());
        sent.message = source.message;
      }
    }
    const auto set_code = [&](auto& request) {
      *request.mutable_code() = code.reference;
      request.mutable_options()->set_max_errors(errors);
    };
    if (settings.mode == LoadMode::kUnary) {
      set_code(*call.batch.mutable_requests(0));
    } else {
      set_code(call.batch);
    }
  }
  return calls;
}

// Null for a right answer. The radius asked for is the number of errors made.
const char* FindFault(const v1::ListDecodeResponse& response, const Sent& sent) {
  int matches = 0;
  for (const v1::Candidate& candidate : response.candidates()) {
    if (std::cmp_greater(candidate.error_positions_size(), sent.error_positions.size())) {
      return "a candidate is outside the radius";
    }
    if (!std::ranges::equal(candidate.message(), sent.message) ||
        candidate.packed_message() != sent.packed_message)
      continue;
    if (!std::ranges::equal(candidate.error_positions(), sent.error_positions)) {
      return "the error positions are not those that were damaged";
    }
    ++matches;
  }
  if (matches == 0) return "the list lacks the message that was sent";
  return matches > 1 ? "the list repeats the message that was sent" : nullptr;
}

}  // namespace

void PreparedCall::Check(const v1::ListDecodeResponse& response, size_t index,
                         Outcomes& outcomes) const {
  if (const char* fault = FindFault(response, sent[index])) {
    outcomes.AddWrong(absl::StrCat(label, ": ", fault), 1);
  } else {
    ++outcomes.right;
  }
}

void PreparedCall::Check(const v1::BatchListDecodeResponse& response, Outcomes& outcomes) const {
  if (std::cmp_not_equal(response.results_size(), sent.size())) {
    outcomes.AddWrong(absl::StrCat(label, ": ", Counted(response.results_size(), "result"),
                                   " for a batch of ", sent.size()),
                      sent.size());
    return;
  }
  for (int i = 0; i < response.results_size(); ++i) {
    const v1::ListDecodeResult& result = response.results(i);
    if (result.has_status()) {
      outcomes.AddFailed(ToStatus(result.status()), 1);
    } else {
      Check(result.response(), i, outcomes);
    }
  }
}

absl::StatusOr<Workload> Workload::Prepare(const Service& service, const LoadSettings& settings) {
  Workload workload;
  std::mt19937_64 seeds(settings.seed);
  uint32_t weight_sum = 0;
  uint64_t values = 0;
  for (const MixEntry& entry : settings.mix) {
    ASSIGN_OR_RETURN(const ChosenCode code, ChosenCode::Find(service, entry.code));
    values += ValuesPerWord(code);
    if (settings.batch_size > 1 && values > kMaxValues / settings.batch_size) {
      return absl::InvalidArgumentError(absl::StrCat(
          "--batch-size is ", settings.batch_size, ", but 256 MiB holds batches of at most ",
          std::max<uint64_t>(1, kMaxValues / values), " with ", Excerpt(entry.code)));
    }
    ASSIGN_OR_RETURN(workload.calls_.emplace_back(), PrepareCalls(code, entry, settings, seeds));
    weight_sum += entry.weight;
    workload.weight_sums_.push_back(weight_sum);
  }
  return workload;
}

const PreparedCall& Workload::Draw(std::minstd_rand& engine) const {
  const uint32_t point = std::uniform_int_distribution<uint32_t>(1, weight_sums_.back())(engine);
  const auto& calls = calls_[std::ranges::lower_bound(weight_sums_, point) - weight_sums_.begin()];
  return calls[engine() % calls.size()];
}

}  // namespace listdec::cli
