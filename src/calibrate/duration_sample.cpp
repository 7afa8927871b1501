#include "calibrate/duration_sample.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/elementary.hpp"

namespace sortie::calibrate {
namespace {

constexpr double kBinOffsetS = 10;  // So that the first seconds do not take most of the bins.
// A bin is the exponent and the first four binary digits of a number from 1 up. That spares a long
// log millions of logarithms.
constexpr unsigned kUnbinnedBits = 48;
constexpr auto kBitsOfOne = std::bit_cast<std::uint64_t>(1.0);

double start_of_bin(std::uint64_t bin) {
  return kBinOffsetS * (std::bit_cast<double>(kBitsOfOne + (bin << kUnbinnedBits)) - 1);
}

}  // namespace

void DurationSample::add(double seconds) {
  moments_.add(seconds);
  const std::size_t bin =
      (std::bit_cast<std::uint64_t>(1 + seconds / kBinOffsetS) - kBitsOfOne) >> kUnbinnedBits;
  if (bin >= bins_.size()) bins_.resize(bin + 1);
  ++bins_[bin];
}

void DurationSample::add(const DurationSample& other) {
  moments_.add(other.moments_);
  bins_.resize(std::max(bins_.size(), other.bins_.size()));
  for (std::size_t bin = 0; bin < other.bins_.size(); ++bin) bins_[bin] += other.bins_[bin];
}

double DurationSample::quantile(double share) const {
  double wanted = share * moments_.count;
  std::size_t bin = 0;
  while (bin + 1 < bins_.size() && (bins_[bin] == 0 || wanted > bins_[bin])) wanted -= bins_[bin++];
  return start_of_bin(bin) + (start_of_bin(bin + 1) - start_of_bin(bin)) * wanted / bins_[bin];
}

// The sum of squared errors in the logarithms of every fifth percentile.
double DurationSample::misfit(const ServiceTime& time) const {
  constexpr int kSteps = 20;
  double sum = 0;
  for (int step = 1; step < kSteps; ++step) {
    const double share = static_cast<double>(step) / kSteps;
    const double error = elementary::log((quantile_of(time, share).value() + kBinOffsetS) /
                                         (quantile(share) + kBinOffsetS));
    sum += error * error;
  }
  return sum;
}

ServiceTime DurationSample::service_time() const {
  constexpr std::size_t kFewestForShape = 50;
  constexpr double kLeastSpread = 0.1;     // A narrower shape is lost in the bins.
  constexpr double kClearlyNearer = 0.6;   // Of the exponential's misfit.
  constexpr double kDecileScores = 2.563;  // From the first decile of a normal to the last.
  const double spread = moments_.deviation() / mean();
  const Seconds random_part(std::min(moments_.deviation(), mean()));
  ServiceTime best{.fixed = Seconds(mean()) - random_part, .exp_mean = random_part};
  if (count() < kFewestForShape || !(spread > kLeastSpread)) return best;
  // A few forgotten buttons inflate the variance, and leave the deciles alone.
  const double shape = elementary::log((quantile(0.9) + 1) / (quantile(0.1) + 1)) / kDecileScores;
  double least = kClearlyNearer * misfit(best);
  for (const double tried : {spread, std::sqrt(elementary::exp(shape * shape) - 1)}) {
    // Short of the widest, so that it is within the limit once it is rounded.
    const double ratio = std::clamp(tried, kLeastSpread, 0.9 * LogNormal::kWidest);
    const ServiceTime time{.lognormal = {Seconds(mean()), Seconds(mean() * ratio)}};
    if (const double error = misfit(time); error < least) {
      least = error;
      best = time;
    }
  }
  return best;
}

Seconds quantile_of(const ServiceTime& time, double share) {
  return time.remaining(-elementary::log(1 - share));
}

}  // namespace sortie::calibrate
