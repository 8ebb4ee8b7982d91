#include "server/admission/callers.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "common/error_details.h"

namespace listdec::server {

void Caller::Set(const CallerShare& share) {
  const std::lock_guard lock(mutex_);
  share_ = share;
  weight_ = share.weight;
  has_rate_ = share.max_requests_per_second > 0 || share.max_cores > 0;
}

absl::Status Caller::TakeRequest(Budget::Clock::time_point now) {
  if (!has_rate_) return absl::OkStatus();
  const std::lock_guard lock(mutex_);
  const double elapsed = std::max(0.0, std::chrono::duration<double>(now - settled_).count());
  settled_ = std::max(settled_, now);
  const auto is_past = [&](double& used, double rate, double next) {
    used = rate > 0 ? std::max(0.0, used - elapsed * rate) : 0;
    return used > 0 && used + next > rate;
  };
  const bool too_many = is_past(requests_, share_.max_requests_per_second, 1);
  const bool too_much = is_past(seconds_, share_.max_cores, 0);
  if (too_many || too_much) {
    const double wait = too_many
                            ? std::min(requests_, requests_ + 1 - share_.max_requests_per_second) /
                                  share_.max_requests_per_second
                            : seconds_ / share_.max_cores - 1;
    return WithDetail(
        absl::ResourceExhaustedError(absl::StrCat(
            "caller ", name_, " is past its ", too_many ? "max_requests_per_second" : "max_cores",
            " of ", too_many ? share_.max_requests_per_second : share_.max_cores,
            "; call less often")),
        kRetrySecondsDetail, wait);
  }
  ++requests_;
  return absl::OkStatus();
}

void Caller::Spend(double seconds) {
  if (total_ != nullptr) *total_ += seconds;
  if (!has_rate_) return;
  const std::lock_guard lock(mutex_);
  seconds_ += seconds;
}

std::shared_ptr<Caller> Callers::Find(const std::string& name) {
  const std::lock_guard lock(mutex_);
  for (const auto* known : {&listed_, &others_}) {
    if (const auto found = known->find(name); found != known->end()) return found->second;
  }
  if (others_.size() >= forget_at_) {
    std::erase_if(others_, [](const auto& entry) { return entry.second.use_count() == 1; });
    forget_at_ = 2 * others_.size() + 64;
  }
  return others_[name] = std::make_shared<Caller>(name, TotalOf(Caller::kOthers));
}

void Callers::Replace(const Shares& listed) {
  const std::lock_guard lock(mutex_);
  // Their open streams still refer to them.
  for (const auto& [name, caller] : listed_) {
    if (!listed.contains(name)) caller->Set({});
  }
  std::erase_if(listed_, [&](const auto& entry) { return !listed.contains(entry.first); });
  for (const auto& [name, share] : listed) {
    if (const auto open = others_.extract(name)) open.mapped()->Set(share);
    std::shared_ptr<Caller>& caller = listed_[name];
    if (caller == nullptr) caller = std::make_shared<Caller>(name, TotalOf(name), true);
    caller->Set(share);
  }
}

std::map<std::string, double> Callers::seconds() const {
  const std::lock_guard lock(mutex_);
  std::map<std::string, double> seconds;
  for (const auto& [label, total] : totals_) seconds[label] = *total;
  return seconds;
}

const Callers::Total& Callers::TotalOf(const std::string& label) {
  Total& total = totals_[label];
  if (total == nullptr) total = std::make_shared<std::atomic<double>>(0);
  return total;
}

}  // namespace listdec::server
