#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solve/arc/master.hpp"
#include "solve/arc/pricing.hpp"

namespace sortie::arc {

// Solves the relaxation for one network, first with every alternative allowed and then, from the
// last basis, with one at a time. Costs here include the first stage.
class ColumnGeneration {
 public:
  // The network must outlive this.
  ColumnGeneration(const Network& network, const Deadline& deadline);

  void solve_root(const Deadline& deadline);

  Cost solve(std::size_t alternative, const Deadline& deadline);

  // For each alternative, the best lower bound that any solve has given.
  [[nodiscard]] const std::vector<Cost>& bounds() const { return bounds_; }

  // The alternative, if any, that the last solution takes in full.
  [[nodiscard]] std::optional<std::size_t> chosen() const;
  [[nodiscard]] Cost objective() const { return master_.objective(); }

  // Frees the arcs kept for pricing, which the next solve rebuilds.
  void shrink();

  [[nodiscard]] Work work() const;

 private:
  void optimise(Pricer& pricer, const Deadline& deadline);
  bool add_columns(Pricer& pricer, Scan scan, const Deadline& deadline);
  void add_best_path(const Pricer& pricer, NodeIndex node);
  void add_best_arc_for_each_call(const Pricer& pricer);

  const Network& network_;
  std::optional<Pricer> pricer_;
  Master master_;
  std::optional<std::size_t> only_;
  Prices prices_;
  std::vector<Cost> bounds_;
  std::vector<NodeIndex> visited_;
  std::vector<Arc> path_;
  Work work_;
};

}  // namespace sortie::arc
