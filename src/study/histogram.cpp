#include "study/histogram.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace sortie {
namespace {

constexpr std::uint32_t kLastBin = 4000;

std::uint32_t bin_of(double value) {
  const double bin = std::round(Histogram::kBinsPerLog * std::log1p(std::max(value, 0.0)));
  return static_cast<std::uint32_t>(std::min<double>(bin, kLastBin));
}

}  // namespace

void Histogram::add(double value) { add_to({bin_of(value), 1}); }

Histogram& Histogram::operator+=(const Histogram& other) {
  for (const Bin& bin : other.bins_) add_to(bin);
  return *this;
}

void Histogram::add_to(Bin addition) {
  const auto place =
      std::lower_bound(bins_.begin(), bins_.end(), addition.number,
                       [](const Bin& bin, std::uint32_t number) { return bin.number < number; });
  if (place != bins_.end() && place->number == addition.number) {
    place->count += addition.count;
  } else {
    bins_.insert(place, addition);
  }
}

std::uint64_t Histogram::count() const {
  std::uint64_t total = 0;
  for (const Bin& bin : bins_) total += bin.count;
  return total;
}

std::uint64_t Histogram::count_up_to(double value) const {
  const std::uint32_t last = bin_of(value);
  std::uint64_t total = 0;
  for (const Bin& bin : bins_) total += bin.number <= last ? bin.count : 0;
  return total;
}

double Histogram::quantile(double share) const {
  const double wanted = share * static_cast<double>(count());
  std::uint64_t seen = 0;
  for (const Bin& bin : bins_) {
    seen += bin.count;
    if (static_cast<double>(seen) >= wanted) return std::expm1(bin.number / kBinsPerLog);
  }
  return std::numeric_limits<double>::quiet_NaN();
}

std::string Histogram::text() const {
  std::string text;
  for (const Bin& bin : bins_) {
    if (!text.empty()) text += ' ';
    text.append(std::to_string(bin.number)).append("=").append(std::to_string(bin.count));
  }
  return text;
}

std::optional<Histogram> Histogram::parse(std::string_view text) {
  // Reads a number and the mark after it, which the last one lacks.
  const auto take = [&text](auto& number, char mark) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    text.remove_prefix(static_cast<std::size_t>(end - text.data()));
    if (error != std::errc() || (!text.empty() && text.front() != mark)) return false;
    if (!text.empty()) text.remove_prefix(1);
    return true;
  };
  Histogram histogram;
  while (!text.empty()) {
    Bin bin;
    if (!take(bin.number, '=') || !take(bin.count, ' ')) return {};
    if (bin.number > kLastBin || bin.count == 0) return {};
    histogram.add_to(bin);
  }
  return histogram;
}

}  // namespace sortie
