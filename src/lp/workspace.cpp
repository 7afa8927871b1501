#include "lp/workspace.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace sortie::lp {
namespace {

// Updated values are trusted for this many iterations, which spares a short warm solve the passes
// over the whole matrix.
constexpr std::size_t kTrustedIterations = 16;
// Unless numbers above this have been in play, whose rounding errors outlast them.
constexpr double kLargestTrusted = 1e6;

// The largest squared norm of a row of B⁻¹ in a basis that is worth starting from.
constexpr double kHeaviestStart = 1e10;

}  // namespace

void Workspace::start_over() {
  basis_.assign(program_, {});
  values_.reset(program_);
  costs_.reset(program_);
  reserve_.reset(program_.variable_count());
  assign_basis(program_.logicals());
  cold_ = true;
}

void Workspace::add_row(Bounds bounds, std::span<const RowEntry> entries) {
  admit(program_.add_row(bounds, entries), true);
}

void Workspace::add_column(double cost, Bounds bounds, std::span<const Entry> entries) {
  admit(program_.add_column(cost, bounds, entries), false);
}

void Workspace::admit(Variable variable, bool is_basic) {
  basis_.add_variable(is_basic);
  values_.add_variable(program_, variable, is_basic);
  costs_.add_variable(program_, variable);
  rows_.grow(program_);
  reserve_.grow(program_.variable_count());
  allow_to_enter(variable);
}

void Workspace::set_bounds(Variable variable, Bounds bounds) {
  const auto [rise, fall] = values_.freedom(variable);
  program_.set_bounds(variable, bounds);
  values_.follow_bounds(program_, basis_, variable);
  if (!program_.is_fixed(variable)) {
    allow_to_enter(variable);
  } else if ((rise || fall) && !reserve_.contains(variable)) {
    // Taking it out of the rows now would cost more than carrying it for a while.
    ++fixed_since_rebuild_;
  }
}

void Workspace::set_cost(Variable variable, double cost) {
  program_.set_cost(variable, cost);
  costs_.follow_cost(program_, variable, basis_.contains(variable));
  allow_to_enter(variable);
}

void Workspace::call_up(Variable variable) {
  reserve_.erase(variable);
  allow_to_enter(variable);
}

void Workspace::allow_to_enter(Variable variable) {
  if (!is_in_play(variable)) return;
  costs_.correct(variable, costs_.price(program_, variable));
  if (!rows_stale_ && !rows_.members().contains(variable)) rows_.insert(program_, variable);
}

void Workspace::assign_basis(std::span<const Variable> members) {
  values_.assign_basis(basis_, members);
  basis_.assign(program_, members);
  for (const Variable variable : members) reserve_.erase(variable);
  rows_stale_ = true;
  cold_ = false;
}

void Workspace::try_start(std::span<const Variable> members, const Deadline& deadline) {
  if (std::ranges::equal(members, program_.logicals())) return;
  for (const Variable logical : program_.logicals()) place(logical, false);
  assign_basis(members);
  cold_ = true;
  bool is_sound = basis_.factorize(program_, deadline).empty();
  for (Slot slot; is_sound && slot.value() < members.size(); ++slot) {
    deadline.check();
    compute_inverse_row(slot);
    is_sound = values_.basic(slot).weight <= kHeaviestStart;
  }
  if (!is_sound) start_over();
}

void Workspace::prepare(const Deadline& deadline) {
  cold_ = false;
  row_.resize(program_.variable_count());
  values_.set_tolerance(tolerance::kPrimal);
  if (program_.merge_added_rows() || 4 * fixed_since_rebuild_ > rows_.column_count()) {
    rows_stale_ = true;
  }
  if (basis_.is_stale()) refactorize(deadline);
  if (rows_stale_) rebuild_rows();
  deadline.check();
  if (values_.is_stale()) values_.recompute(program_, basis_);
  if (costs_.is_stale()) costs_.recompute(program_, basis_, rows_);
}

void Workspace::rebuild_rows() {
  IndexSet<Variable> members;
  members.reset(program_.variable_count());
  for (const Variable variable : program_.variables()) members.set(variable, is_in_play(variable));
  rows_.rebuild(program_, std::move(members));
  rows_stale_ = false;
  fixed_since_rebuild_ = 0;
}

void Workspace::recompute() {
  values_.recompute(program_, basis_);
  costs_.recompute(program_, basis_, rows_);
  refreshed_at_ = iterations_;
}

void Workspace::refresh(const Deadline& deadline) {
  recompute();
  if (basis_.factors().updates() > 0 && residual() > tolerance::kResidual) refactorize(deadline);
}

void Workspace::refactorize(const Deadline& deadline) {
  while (true) {
    const Deficiency deficiency = basis_.factorize(program_, deadline);
    if (deficiency.empty()) break;
    repair(deficiency);
  }
  if (rows_stale_) rebuild_rows();
  deadline.check();
  recompute();
}

void Workspace::repair(const Deficiency& deficiency) {
  // Pivots that end in a singular basis were computed too loosely.
  if (!basis_.is_stale()) basis_.tighten();
  std::vector<Variable> members;
  for (const Slot slot : basis_.slots()) {
    if (std::ranges::binary_search(deficiency.dependent, slot)) {
      place(basis_[slot], is_nearer_upper(values_.basic(slot).value, values_.basic(slot).bounds));
    } else {
      members.push_back(basis_[slot]);
    }
  }
  for (const RowIndex row : deficiency.uncovered) members.push_back(program_.variable(row));
  assign_basis(members);
}

// The largest error in A x = 0, or relative error in a basic variable's zero reduced cost.
double Workspace::residual() {
  double largest = 0;
  const SparseVector<RowIndex>& errors = basis_.combine(
      program_, program_.variables(), [&](Variable variable) { return value(variable); });
  for (const RowIndex row : errors.indices()) largest = std::max(largest, std::abs(errors[row]));
  for (const Slot slot : basis_.slots()) {
    const double error = costs_.price(program_, basis_[slot]);
    largest = std::max(largest, std::abs(error) / (1 + std::abs(costs_.cost(basis_[slot]))));
  }
  return largest;
}

void Workspace::restore_bounds() {
  if (!values_.is_shifted()) return;
  values_.rebound(program_, basis_, std::identity(),
                  [&](Variable variable) { return values_.freedom(variable).fall; });
}

void Workspace::compute_inverse_row(Slot leaving) {
  basis_.compute_inverse_row(leaving);
  values_.set_weight(leaving, basis_.inverse_row().squared_norm());
}

bool Workspace::pivots_agree(Variable entering, Slot leaving) const {
  const double pivot = column()[leaving];
  return std::abs(row_[entering] - pivot) < tolerance::kPivotAgreement * std::abs(pivot);
}

void Workspace::pivot(Variable entering, Slot leaving, double step, bool leaves_at_upper) {
  const Variable left = basis_[leaving];
  const double dual_step = costs_.exchange(basis_, row_, entering, leaving);
  largest_step_ = std::max({largest_step_, std::abs(step), std::abs(dual_step)});
  values_.exchange(basis_, entering, leaving, step);
  place(left, leaves_at_upper);
  rows_.erase(program_, entering);
  if (!program_.is_fixed(left)) rows_.insert(program_, left);
  basis_.exchange(entering, leaving);
  ++iterations_;
}

bool Workspace::wants_fresh_factors() const {
  return basis_.factors().is_worn(rows_.entry_count() + 4 * program_.variable_count());
}

bool Workspace::has_drifted() const {
  const bool is_trusted = std::max(largest_step_, values_.largest()) <= kLargestTrusted;
  return iterations_ - refreshed_at_ > (is_trusted ? kTrustedIterations : 0);
}

double Workspace::jitter() {
  return 1 + static_cast<double>(random_()) / static_cast<double>(std::minstd_rand::max());
}

}  // namespace sortie::lp
