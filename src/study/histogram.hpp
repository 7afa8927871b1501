#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sortie {

// Counts of values that are not negative, in bins 1% wide. Histograms add up exactly, so the
// quantiles of a study do not depend on how its runs were shared out.
class Histogram {
 public:
  static constexpr double kBinsPerLog = 100;

  void add(double value);
  Histogram& operator+=(const Histogram& other);

  [[nodiscard]] std::uint64_t count() const;
  // Of the values in the bin of `value` and those below.
  [[nodiscard]] std::uint64_t count_up_to(double value) const;

  // The least value that `share` of all values do not exceed, to half a bin. NaN if there are none.
  [[nodiscard]] double quantile(double share) const;

  // "bin=count bin=count ...", where a value v falls in bin round(100 ln(1 + v)).
  [[nodiscard]] std::string text() const;
  static std::optional<Histogram> parse(std::string_view text);

 private:
  struct Bin {
    std::uint32_t number = 0;
    std::uint64_t count = 0;
  };

  void add_to(Bin addition);

  std::vector<Bin> bins_;  // In rising order, with no empty ones.
};

}  // namespace sortie
