// StreamReceive: soft symbols in pieces, each answered by the frames that it completes.
#include <utility>

#include "absl/strings/str_cat.h"
#include "common/status_macros.h"
#include "listdec/radio.h"
#include "listdec/v1/listdec.pb.h"
#include "server/handlers/methods.h"
#include "server/handlers/request_handler.h"
#include "server/registry/registry.h"

namespace listdec::server {
namespace {

// The code and its checks.
constexpr Demand kReceiverDemand = {.seconds = 2e-3, .kept_bytes = 1 << 20};

absl::StatusOr<ReceiverOptions> FromProto(const v1::ReceiveSettings& settings) {
  if (settings.format() != v1::SAMPLE_FORMAT_F32 && settings.format() != v1::SAMPLE_FORMAT_S8) {
    return absl::InvalidArgumentError(
        absl::StrCat("settings.format is ", settings.format(),
                     ", but must be SAMPLE_FORMAT_F32 or SAMPLE_FORMAT_S8"));
  }
  return ReceiverOptions{
      .link = settings.link(),
      .format =
          settings.format() == v1::SAMPLE_FORMAT_F32 ? SampleFormat::kFloat32 : SampleFormat::kInt8,
      .effort = settings.has_effort() ? settings.effort() : ReceiverOptions::kDefaultEffort};
}

v1::ReceiveResponse ToProto(std::vector<RadioFrame> frames, const RadioCounts& counts) {
  v1::ReceiveResponse response;
  for (RadioFrame& frame : frames) {
    v1::ReceivedFrame& added = *response.add_frames();
    added.set_data(std::move(frame.data));
    added.set_offset(frame.offset);
    added.set_eb_n0(frame.eb_n0);
    added.set_corrected_bits(frame.corrected_bits);
    added.set_chance(frame.chance);
    added.set_ordinary(frame.is_ordinary);
  }
  v1::ReceiveCounts& totals = *response.mutable_counts();
  totals.set_samples(counts.samples);
  totals.set_frames(counts.frames);
  totals.set_ordinary(counts.ordinary);
  totals.set_lost(counts.lost);
  totals.set_fill(counts.fill);
  totals.set_doubtful(counts.doubtful);
  return response;
}

class Receive final : public Handler {
 public:
  explicit Receive(std::shared_ptr<Registry> registry) : registry_(std::move(registry)) {}

  Demand Hear(std::optional<Message> message) override {
    message_ = std::move(message);
    has_ended_ = !message_.has_value();
    has_read_ = false;
    Demand demand = receiver_ ? Demand() : kReceiverDemand;
    // A byte may become a float.
    const auto bytes = static_cast<double>(message_ ? message_->size() : 0);
    demand.seconds += 2e-9 * bytes;
    demand.kept_bytes += 10 * bytes;
    return demand;
  }

  // Each frame that needs a search is admitted by itself.
  Next Step(const Budget& budget) override {
    if (!std::exchange(has_read_, true)) {
      RETURN_IF_ERROR(Read(budget));
    } else {
      ASSIGN_OR_RETURN(searches_, receiver_->Step(searches_, frames_, budget));
      if (!searches_) {
        reply_ =
            Reply{ToProto(std::exchange(frames_, {}), receiver_->counts()).SerializeAsString()};
        return kDone;
      }
    }
    const Cost cost = receiver_->StepCost(searches_);
    return Demand{.seconds = cost.seconds, .scratch_bytes = cost.bytes};
  }

  std::optional<Reply> NextReply() override { return std::exchange(reply_, std::nullopt); }
  bool is_over() const override { return has_ended_; }
  double held_bytes() const override {
    return kReceiverDemand.kept_bytes + receiver_->StepCost(false).bytes;
  }

 private:
  absl::Status Read(const Budget& budget) {
    v1::ReceiveRequest request;
    const Limits& limits = registry_->limits();
    if (message_)
      RETURN_IF_ERROR(
          Parse(*std::exchange(message_, std::nullopt), budget, limits.max_memory_bytes, request));
    if (request.has_settings() == receiver_.has_value()) {
      return absl::InvalidArgumentError(
          receiver_ ? "settings is set in a later request; set it only in the first"
                    : "the stream must start with a request that sets settings");
    }
    if (!receiver_) {
      ASSIGN_OR_RETURN(const ReceiverOptions options, FromProto(request.settings()));
      ASSIGN_OR_RETURN(receiver_, Receiver::Make(options));
      RETURN_IF_ERROR(CheckEffort(options.effort, receiver_->StepCost(true), limits, "a frame"));
    }
    if (!has_ended_) return receiver_->Add(request.samples());
    receiver_->End();
    return absl::OkStatus();
  }

  const std::shared_ptr<Registry> registry_;
  std::optional<Message> message_;
  bool has_read_ = false;
  bool has_ended_ = false;
  std::optional<Receiver> receiver_;
  // Whether the next step is one.
  bool searches_ = false;
  std::vector<RadioFrame> frames_;
  std::optional<Reply> reply_;
};

}  // namespace

std::vector<Method> ReceiveMethods() { return {TurnTaking<Receive>("StreamReceive")}; }

}  // namespace listdec::server
