#include "solve/itinerary/guessed_columns.hpp"

#include <algorithm>
#include <numeric>

namespace sortie::itinerary {
namespace {

constexpr std::size_t kGuesses = 30;
constexpr std::size_t kGuessesKept = 15;  // The itineraries of the last so many become columns.
constexpr std::size_t kSearchEffort = 6;
constexpr double kFirstStep = 0.3;  // Of the mean price.
constexpr double kStepDecay = 0.89;
constexpr double kMomentum = 0.5;
constexpr double kSteepestCut = -2;

// Tells itineraries apart. Two that happen to agree only cost the master a column to start with.
std::uint64_t fingerprint(const Itinerary& itinerary) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  std::uint64_t print = itinerary.start.value() + 1;
  for (const RequestIndex request : itinerary.requests) print = print * kOdd + request.value() + 1;
  return print;
}

}  // namespace

// The subgradient method: it raises the price of a request that no unit wants, and cuts that of one
// that several do.
void guess_columns(const Network& network, Master& master, Enumerator& enumerator,
                   std::vector<double> prices, const Deadline& deadline) {
  double step = kFirstStep * std::accumulate(prices.begin(), prices.end(), 0.0) /
                static_cast<double>(prices.size());
  IndexedVector<RequestIndex, double> shortfalls;
  IndexedVector<RequestIndex, double> trends(prices.size());
  std::vector<std::uint64_t> known;
  for (std::size_t guess = 0; guess < kGuesses; ++guess, step *= kStepDecay) {
    deadline.check();
    if (guess % 2 == 0) {
      enumerator.set_prices(prices);
    } else {
      enumerator.nudge_prices(prices);
    }
    shortfalls.assign(prices.size(), 1);
    for (const UnitIndex unit : IndexRange<UnitIndex>(network.unit_count())) {
      const Itinerary* found =
          enumerator.best(Network::usual_start(unit), 0, kSearchEffort, deadline);
      if (found == nullptr) continue;
      for (const RequestIndex request : found->requests) {
        shortfalls[request] -= 1;
        enumerator.discount(request, step);
      }
      if (guess + kGuessesKept < kGuesses || std::ranges::count(known, fingerprint(*found)) > 0)
        continue;
      known.push_back(fingerprint(*found));
      master.add(*found);
    }
    for (const RequestIndex request : trends.indices()) {
      trends[request] = kMomentum * trends[request] + std::max(shortfalls[request], kSteepestCut);
      double& price = prices[request.value()];
      price = std::min(price + step * trends[request], network.requests()[request].unserved_cost);
    }
  }
}

}  // namespace sortie::itinerary
