#include "server/handlers/scan.h"

#include "common/status_macros.h"
#include "listdec/qr.h"
#include "server/handlers/request_handler.h"

namespace listdec::server {
namespace {

uint32_t EffortOf(const v1::ScanRequest& request) {
  return request.has_effort() ? request.effort() : ScanOptions().effort;
}

void Fill(const QrSymbol& symbol, bool include_modules, v1::QrSymbol& proto) {
  proto.set_text(symbol.text);
  proto.set_data(symbol.data);
  proto.set_version(symbol.version);
  proto.set_level(std::string(1, symbol.level));
  proto.set_mask(symbol.mask);
  proto.set_mirrored(symbol.is_mirrored);
  proto.set_light_on_dark(symbol.is_light_on_dark);
  proto.mutable_corners()->Add(symbol.corners.begin(), symbol.corners.end());
  for (const QrBlock& block : symbol.blocks) {
    v1::QrBlock& added = *proto.add_blocks();
    added.set_length(block.length);
    added.set_parity(block.parity);
    added.set_decoded(block.is_decoded);
    added.set_errors(block.errors);
    added.set_erasures(block.erasures);
  }
  proto.set_chance(symbol.chance);
  proto.set_missing(symbol.missing);
  if (!include_modules) return;
  proto.set_modules(symbol.modules);
  proto.mutable_lattice()->Add(symbol.lattice.begin(), symbol.lattice.end());
}

std::unique_ptr<Work> Scan(Registry& registry, const v1::ScanRequest& request,
                           v1::ScanResponse& response) {
  const Cost cost = ScanCost(request.image().pixels().size(), EffortOf(request));
  if (const absl::Status status =
          CheckEffort(EffortOf(request), cost, registry.limits(), "an image of this size");
      !status.ok())
    return std::make_unique<SimpleWork>(Demand(), [status](const Budget&) { return status; });
  return std::make_unique<SimpleWork>(
      Demand{.seconds = cost.seconds, .scratch_bytes = cost.bytes},
      [&](const Budget& budget) { return FillScan(request, budget, response); });
}

}  // namespace

absl::Status FillScan(const v1::ScanRequest& request, const Budget& budget,
                      v1::ScanResponse& response) {
  if (request.input_case() == v1::ScanRequest::INPUT_NOT_SET)
    return absl::InvalidArgumentError("the request has no input; set image or grid");
  const ScanOptions options = {.effort = EffortOf(request), .prefix = request.prefix()};
  const v1::GreyImage& image = request.image();
  ASSIGN_OR_RETURN(const ScanResult result,
                   request.has_image()
                       ? ScanImage({image.width(), image.height(), image.pixels()}, options, budget)
                       : ScanGrid(request.grid(), options, budget));
  for (const QrSymbol& symbol : result.symbols)
    Fill(symbol, request.include_modules(), *response.add_symbols());
  for (const QrSymbol& symbol : result.unread)
    Fill(symbol, request.include_modules(), *response.add_unread());
  return absl::OkStatus();
}

std::vector<Method> ScanMethods() { return {Unary("Scan", Scan)}; }

}  // namespace listdec::server
