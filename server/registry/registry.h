// Finds the code that a request names or describes.
#ifndef LISTDEC_SERVER_REGISTRY_REGISTRY_H_
#define LISTDEC_SERVER_REGISTRY_REGISTRY_H_

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "absl/status/statusor.h"
#include "listdec/budget.h"
#include "listdec/code_spec.h"
#include "server/config/config.h"
#include "server/registry/code_cache.h"

namespace listdec::server {

// Thread-safe. A Find may build a code or wait for one, so it belongs on a worker thread.
class Registry {
 public:
  // Builds the configured codes. An error starts with the origin of the one at fault.
  static absl::StatusOr<std::unique_ptr<Registry>> Create(const Config& config);

  // The configured and the fixed standard codes, ordered by NameLess.
  std::span<const std::string> names() const { return names_; }

  CodeOrError FindByName(const std::string& name, const Budget& budget);

  // `key` identifies the spec, which is asked for only if the code must be built.
  CodeOrError FindBySpec(const std::string& key,
                         const std::function<absl::StatusOr<CodeSpec>()>& spec,
                         const Budget& budget);

  // The code if it is built, or null.
  std::shared_ptr<const Code> PeekByName(const std::string& name);
  std::shared_ptr<const Code> PeekBySpec(const std::string& key);

  absl::StatusOr<Cost> BuildCostByName(const std::string& name) const;

  const Limits& limits() const { return limits_; }
  uint32_t max_batch_items() const { return max_batch_items_; }
  CodeCache::Usage cache_usage() const { return other_codes_.usage(); }

 private:
  explicit Registry(const Config& config);

  absl::Status AddConfigured(const ConfiguredCode& code);
  // Of a name that follows a rule, or of a short description.
  absl::StatusOr<CodeSpec> UnlistedSpec(const std::string& name) const;

  const Limits limits_;
  const uint32_t max_batch_items_;
  std::vector<std::string> names_;
  std::vector<std::string> configured_names_;
  std::unordered_map<std::string, CodeSpec> specs_;
  // There are few listed codes, so they stay once built and no request can push them out.
  CodeCache listed_codes_;
  CodeCache other_codes_;
};

}  // namespace listdec::server

#endif  // LISTDEC_SERVER_REGISTRY_REGISTRY_H_
