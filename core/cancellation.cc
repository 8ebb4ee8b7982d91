#include "core/cancellation.h"

namespace listdec {
namespace {

thread_local const Budget* current_budget = nullptr;

}  // namespace

void Abandon(absl::Status status) { throw Abandoned{std::move(status)}; }

const Budget& CurrentBudget() {
  static const Budget unlimited;
  return current_budget != nullptr ? *current_budget : unlimited;
}

void PollBudget() {
  if (current_budget == nullptr) return;
  if (absl::Status status = current_budget->Check(); !status.ok()) Abandon(std::move(status));
}

BudgetScope::BudgetScope(const Budget& budget) : outer_(std::exchange(current_budget, &budget)) {}

BudgetScope::~BudgetScope() { current_budget = outer_; }

}  // namespace listdec
