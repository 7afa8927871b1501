#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

#include "solve/itinerary/branch_stack.hpp"
#include "solve/itinerary/completion_bound.hpp"

namespace sortie::itinerary {

struct Itinerary {
  StartIndex start;
  std::vector<RequestIndex> requests;  // In the order served.
  double cost = 0;                     // The paper's f_i, with any first-stage and crew cost.
  double priced_cost = 0;              // The cost less the prices of its requests.
};

// Walks the tree of itineraries depth first, most promising job first. It skips a branch only if
//  - the completion bound shows that nothing in it is under the cutoff, or
//  - it is dominated: a unit of the same type has finished the same job at the same time, and all
//    that could follow from there was found to gain too little.
// With an infinite cutoff, neither happens and every itinerary is listed.
class Enumerator {
 public:
  static constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

  Enumerator(const Network& network, const Deadline& deadline);
  Enumerator(const Enumerator&) = delete;
  Enumerator& operator=(const Enumerator&) = delete;

  // Takes the dual price of each request. It must precede any search.
  void set_prices(std::span<const double> prices);

  // The same, but the bounds are kept. That is quicker, and good searches are then only likely.
  void nudge_prices(std::span<const double> prices);

  // Lowers the price of one request, at far less cost than set_prices().
  void discount(RequestIndex request, double amount);

  // The itinerary with the least priced cost, if that is under the cutoff; valid until the next
  // search. After `effort` extensions the search takes no new branch, and was_cut_short() says so.
  const Itinerary* best(StartIndex start, double cutoff, std::size_t effort,
                        const Deadline& deadline);
  [[nodiscard]] bool was_cut_short() const { return cut_short_; }

  // Visits every itinerary with a priced cost under the cutoff, until `visit` returns false.
  // Returns whether it reached the end.
  bool list(StartIndex start, double cutoff, const std::function<bool(const Itinerary&)>& visit,
            const Deadline& deadline);

  [[nodiscard]] std::uint64_t extensions() const { return extensions_; }

 private:
  struct Explored {
    double finish = -1;
    double bound = 0;
  };
  struct TypeTables {
    CompletionBound completion;
    IndexedVector<JobIndex, Explored> explored;
    bool is_current = false;
  };

  void search(StartIndex index, const Deadline& deadline);
  void report();
  bool is_worth_the_hours(const Leg& leg, double step);
  template <typename LegOf>
  double follow_branches(const LegOf& leg_of);
  double follow(const Leg& leg, double step, double cost);
  double extend(const Leg& leg);

  const Network& network_;
  CellGraph graph_;
  IndexedVector<UnitTypeIndex, TypeTables> tables_;
  std::vector<double> prices_;
  std::uint64_t extensions_ = 0;

  // The search under way.
  TypeTables* table_ = nullptr;
  const Start* start_ = nullptr;
  UnitTypeIndex type_;
  const Deadline* deadline_ = nullptr;
  const std::function<bool(const Itinerary&)>* visit_ = nullptr;
  double cutoff_ = 0;
  std::size_t effort_left_ = 0;
  bool cut_short_ = false;
  bool found_ = false;
  Itinerary path_;
  std::vector<Leg> legs_;  // Of the path, if its crew has hours.
  Itinerary best_;
  IndexedVector<RequestIndex, std::uint8_t> on_path_;  // By first need, the calls attended.
  BranchStack branches_;
};

}  // namespace sortie::itinerary
