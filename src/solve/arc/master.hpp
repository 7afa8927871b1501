#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "solve/arc/formulation.hpp"
#include "solve/arc/prices.hpp"
#include "solve/arc/program.hpp"

namespace sortie::arc {

// The first columns. The alternative and `arcs` are a solution, and make the first basis.
struct Start {
  std::size_t alternative = 0;
  std::vector<Arc> arcs;
  std::vector<Arc> spare;
};

// The restricted program: every alternative, the arcs found so far, and the capacities that have
// been exceeded so far. Its objective includes the first-stage cost.
class Master {
 public:
  // The network must outlive this.
  Master(const Network& network, const Start& start);

  // False if the arc is there already.
  bool add(const Arc& arc);

  // Rules out every other alternative.
  void restrict_to(std::size_t alternative);

  void solve(const Deadline& deadline);

  // Adds the rows (At5) of each station that the solution overfills. False if there is none.
  bool enforce_capacities();

  // The solution, until the next change.
  [[nodiscard]] Cost objective() const { return Cost(program_->objective()); }
  [[nodiscard]] double share(std::size_t alternative) const;
  void read_prices(Prices& prices) const;
  // The nodes that units start from or pass through.
  void read_visited(std::vector<NodeIndex>& nodes) const;

  [[nodiscard]] std::size_t pivots() const { return program_->pivots(); }
  [[nodiscard]] std::size_t arc_count() const { return arcs_.size(); }

 private:
  struct Variable {
    lp::ColumnIndex column;
    NodeIndex head;
    Occupancy occupancy;
  };
  // The arcs from one node form a chain, newest first.
  struct Link {
    Arc arc;
    std::optional<std::size_t> older;
  };

  void add_capacity_rows(StationIndex station, std::size_t spare);

  const Network& network_;
  std::unique_ptr<Program> program_;
  Formulation<Program> model_;
  std::vector<Variable> variables_;  // The alternatives, then the arcs.
  std::vector<Link> arcs_;
  IndexedVector<NodeIndex, std::optional<std::size_t>> newest_arc_;
};

}  // namespace sortie::arc
