#include "server/handlers.h"

#include <algorithm>
#include <chrono>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "core/status_macros.h"
#include "listdec/code.h"
#include "server/code_names.h"
#include "server/convert.h"

namespace listdec::server {
namespace {

constexpr int kDefaultPageSize = 100;
constexpr int kMaxPageSize = 1000;
// Specs may list their points. This keeps a page under the 4 MiB that gRPC clients take by default.
constexpr size_t kMaxPageBytes = size_t{3} << 20;
// A token names the first code of its page, so any replica can honour it.
constexpr std::string_view kPageTokenPrefix = "from:";

CodeOrError FindCode(Registry& registry, const v1::CodeRef& code, const Budget& budget) {
  if (code.has_spec()) {
    return registry.FindBySpec(
        code.spec().SerializeAsString(), [&] { return FromProto(code.spec()); }, budget);
  }
  if (code.name().empty()) {
    return absl::InvalidArgumentError(
        "code is empty; set code.name, such as \"ccsds-255-223\", or code.spec");
  }
  return registry.FindByName(code.name(), budget);
}

absl::StatusOr<std::span<const std::string>> NamesFrom(std::span<const std::string> names,
                                                       std::string_view token) {
  if (token.empty()) return names;
  if (!token.starts_with(kPageTokenPrefix) || !IsValidName(token.substr(kPageTokenPrefix.size()))) {
    return absl::InvalidArgumentError(
        absl::StrCat("page_token is ", Quoted(token),
                     "; pass the next_page_token of a response, or nothing for the first page"));
  }
  return std::span(std::ranges::lower_bound(names, token.substr(kPageTokenPrefix.size()), NameLess),
                   names.end());
}

template <typename Request, typename Response>
absl::Status Decode(Registry& registry, const Request& request, const Received& received,
                    const Budget& budget, Response& response) {
  ASSIGN_OR_RETURN(const DecodeOptions options, FromProto(request.options()));
  ASSIGN_OR_RETURN(const auto code, FindCode(registry, request.code(), budget));

  const auto start = std::chrono::steady_clock::now();
  ASSIGN_OR_RETURN(const DecodeResult result, code->Decode(received, options, budget));
  const auto compute_time = std::chrono::steady_clock::now() - start;

  for (const Candidate& candidate : result.candidates) {
    *response.add_candidates() = ToProto(candidate);
  }
  *response.mutable_report() = ToReport(result, compute_time);
  return absl::OkStatus();
}

}  // namespace

absl::Status Handle(Registry& registry, const v1::ListCodesRequest& request, const Budget& budget,
                    v1::ListCodesResponse& response) {
  if (request.page_size() < 0) {
    return absl::InvalidArgumentError(absl::StrCat("page_size is ", request.page_size(),
                                                   "; give 1 to ", kMaxPageSize, ", or 0 for ",
                                                   kDefaultPageSize));
  }
  const int page_size =
      request.page_size() == 0 ? kDefaultPageSize : std::min(request.page_size(), kMaxPageSize);
  ASSIGN_OR_RETURN(const auto names, NamesFrom(registry.names(), request.page_token()));

  size_t page_bytes = 0;
  for (const std::string& name : names) {
    RETURN_IF_ERROR(budget.Check());
    const CodeOrError code = registry.FindByName(name, budget);
    // The configured limits may rule out a built-in code, which this server then does not offer.
    if (absl::IsInvalidArgument(code.status())) continue;
    RETURN_IF_ERROR(code.status());

    v1::Code description = ToProto(name, (*code)->info());
    page_bytes += description.ByteSizeLong();
    if (response.codes_size() == page_size ||
        (page_bytes > kMaxPageBytes && response.codes_size() > 0)) {
      response.set_next_page_token(std::string(kPageTokenPrefix) + name);
      break;
    }
    *response.add_codes() = std::move(description);
  }
  return absl::OkStatus();
}

absl::Status Handle(Registry& registry, const v1::GetCodeRequest& request, const Budget& budget,
                    v1::Code& response) {
  ASSIGN_OR_RETURN(const auto code, FindCode(registry, request.code(), budget));
  response = ToProto(request.code().name(), code->info());
  return absl::OkStatus();
}

absl::Status Handle(Registry& registry, const v1::EncodeRequest& request, const Budget& budget,
                    v1::EncodeResponse& response) {
  ASSIGN_OR_RETURN(const auto code, FindCode(registry, request.code(), budget));
  ASSIGN_OR_RETURN(const auto codeword, code->Encode(View(request.message()), budget));
  response.mutable_codeword()->Assign(codeword.begin(), codeword.end());
  return absl::OkStatus();
}

absl::Status Handle(Registry& registry, const v1::ListDecodeRequest& request, const Budget& budget,
                    v1::ListDecodeResponse& response) {
  const Received word = Received::Word(View(request.received()), View(request.erasures()));
  return Decode(registry, request, word, budget, response);
}

absl::Status Handle(Registry& registry, const v1::ListRecoverRequest& request, const Budget& budget,
                    v1::ListRecoverResponse& response) {
  std::vector<std::span<const uint64_t>> lists;
  lists.reserve(request.lists_size());
  for (const v1::SymbolList& list : request.lists()) lists.push_back(View(list.symbols()));
  return Decode(registry, request, Received::Lists(lists), budget, response);
}

}  // namespace listdec::server
