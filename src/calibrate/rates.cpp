#include "calibrate/rates.hpp"

#include <array>
#include <cmath>

#include "calibrate/factors.hpp"
#include "calibrate/smoothing.hpp"

namespace sortie::calibrate {
namespace {

// Five has no factor in common with seven, so each fold gets every weekday in turn.
constexpr std::size_t kFolds = 5;
constexpr std::array kWeights{30'000., 10'000., 3000., 1000., 300., 100., 30.,
                              10.,     3.,      1.,    0.3,   0.1,  0.03};

// Some part of the log.
struct Evidence {
  std::vector<float> calls;   // In each cell.
  std::vector<double> hours;  // For which each period was watched.

  explicit Evidence(const Shape& shape) : calls(shape.cells()), hours(shape.periods()) {}

  [[nodiscard]] Tally tally(const std::vector<double>& rates, const Factor& factor) const {
    Tally sums{std::vector<double>(factor.graph.nodes), std::vector<double>(factor.graph.nodes)};
    for (std::size_t first = 0; first < rates.size(); first += hours.size()) {
      for (std::size_t period = 0; period < hours.size(); ++period) {
        const std::size_t cell = first + period;
        sums.seen[factor.node_of[cell]] += calls[cell];
        sums.expected[factor.node_of[cell]] += rates[cell] * hours[period];
      }
    }
    return sums;
  }
};

// Rates fitted to one part of the log, and the part on which they are tested.
struct Trial {
  Evidence training;
  Evidence held_out;
  std::vector<double> rates;

  explicit Trial(const Shape& shape) : training(shape), held_out(shape), rates(shape.cells(), 1) {}

  void apply(const Factor& factor, const std::vector<double>& effects) {
    for (std::size_t cell = 0; cell < rates.size(); ++cell) {
      rates[cell] *= std::exp(effects[factor.node_of[cell]]);
    }
  }

  // Scales each type to the calls that it had, and `spare` more.
  void level(const Factor& by_type, double spare) {
    const Tally sums = training.tally(rates, by_type);
    for (std::size_t cell = 0; cell < rates.size(); ++cell) {
      const std::size_t type = by_type.node_of[cell];
      if (sums.expected[type] > 0) rates[cell] *= (sums.seen[type] + spare) / sums.expected[type];
    }
  }
};

// A trial for each fold, and a last one that holds nothing out.
std::vector<Trial> make_trials(std::span<const ObservedCall> calls, const LoggedTime& logged_time,
                               const ZoneFinder& finder, const Shape& shape) {
  std::vector<Trial> trials(kFolds + 1, Trial(shape));
  const Seconds block = total_length(logged_time) >= kDay * kFolds ? kDay : kHalfHour;
  const auto record = [&](Seconds time, const auto& add_to) {
    const std::size_t fold = static_cast<std::size_t>(time / block) % kFolds;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      add_to(i == fold ? trials[i].held_out : trials[i].training);
    }
  };
  for (const ObservedCall& call : calls) {
    const std::size_t cell =
        shape.cell(finder.nearest(call.location), call.type, shape.period_at(call.received));
    record(call.received, [&](Evidence& part) { ++part.calls[cell]; });
  }
  for (const Stretch& stretch : logged_time) {
    for (Seconds time = stretch.from; time < stretch.to; time += kHalfHour) {
      record(time, [&](Evidence& part) { part.hours[shape.period_at(time)] += kHalfHour / kHour; });
    }
  }
  return trials;
}

// Lowers the weight, each fit starting from the last, until held-out calls are predicted worse.
Smoothing fit_factor(const Factor& factor, std::vector<Trial>& trials) {
  constexpr int kPatience = 3;
  std::vector<Tally> training;
  std::vector<Tally> held_out;
  std::vector<std::vector<double>> effects(trials.size(), std::vector<double>(factor.graph.nodes));
  double least_loss = 0;
  for (const Trial& trial : trials) {
    training.push_back(trial.training.tally(trial.rates, factor));
    held_out.push_back(trial.held_out.tally(trial.rates, factor));
    least_loss += poisson_loss(held_out.back(), effects.front());
  }
  Smoothing chosen{factor.name, {}};
  std::vector<std::vector<double>> best = effects;
  int misses = 0;
  for (const double weight : kWeights) {
    double loss = 0;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      fit_effects(factor.graph, training[i], weight, factor.shrinkage, effects[i]);
      loss += poisson_loss(held_out[i], effects[i]);
    }
    if (loss < least_loss) {
      least_loss = loss;
      best = effects;
      chosen.weight = weight;
      misses = 0;
    } else if (++misses == kPatience) {
      break;
    }
  }
  for (std::size_t i = 0; i < trials.size(); ++i) trials[i].apply(factor, best[i]);
  return chosen;
}

}  // namespace

Shape Shape::loadable(std::size_t zones, std::size_t types) {
  constexpr std::size_t kMostCells = 160'000;
  Shape shape{zones, types};
  while (shape.cells() > kMostCells && shape.periods_per_day > 1) shape.periods_per_day /= 2;
  return shape;
}

Rates fit_rates(std::span<const ObservedCall> calls, const LoggedTime& logged_time,
                const Zones& zones, const Shape& shape) {
  const ZoneFinder finder(zones);
  std::vector<Trial> trials = make_trials(calls, logged_time, finder, shape);
  Factor by_type{.graph = {shape.types, {}}};
  for (std::size_t cell = 0; cell < shape.cells(); ++cell) {
    by_type.node_of.push_back(static_cast<std::uint32_t>(cell / shape.periods() % shape.types));
  }
  Rates rates{.shape = shape};
  for (const Factor& factor : rate_factors(shape, finder.neighbours())) {
    // Half a call keeps a rare type possible in a fold that has not seen it.
    for (Trial& trial : trials) trial.level(by_type, 0.5);
    rates.smoothing.push_back(fit_factor(factor, trials));
  }
  trials.back().level(by_type, 0);
  rates.calls_per_hour = std::move(trials.back().rates);
  return rates;
}

}  // namespace sortie::calibrate
