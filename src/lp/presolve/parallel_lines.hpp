#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "lp/presolve/shrinking_program.hpp"

namespace sortie::lp {

// Finds the rows, or columns, that are multiples of earlier ones. `J` numbers the crossing lines.
template <typename I, typename J>
class ParallelLines {
 public:
  struct Match {
    I earlier;
    double factor = 1;  // The later line is this times the earlier.
  };

  ParallelLines(ShrinkingProgram& program, std::size_t count, std::size_t crossing_count)
      : program_(program), table_(std::bit_ceil(2 * count + 1)), scattered_(crossing_count) {}

  // Each line is offered once. One that matches none is remembered.
  std::optional<Match> offer(I line) {
    if (!program_.is_live(line) || program_.length(line) == 0) return std::nullopt;
    const std::uint64_t hash = hash_of(program_.entries(line));
    std::size_t place = (hash >> 32) & (table_.size() - 1);
    while (table_[place].hash != 0 && table_[place].hash != hash) {
      place = (place + 1) & (table_.size() - 1);
    }
    if (table_[place].hash == hash && program_.is_live(table_[place].line)) {
      return compare(table_[place].line, line);
    }
    table_[place] = {hash, line};
    return std::nullopt;
  }

 private:
  struct Bucket {
    std::uint64_t hash = 0;  // Zero if empty.
    I line;
  };

  // The same for any order of the entries, and nearly always for any multiple of them.
  static std::uint64_t hash_of(std::span<const Nonzero<J>> entries) {
    const double scale = 1 / std::ranges::min(entries, {}, &Nonzero<J>::index).value;
    std::uint64_t sum = 0;
    for (const auto& [index, value] : entries) {
      const std::uint64_t rounded =
          (std::bit_cast<std::uint64_t>(value * scale) + (1U << 27)) >> 28;
      const std::uint64_t mixed = ((rounded << 28) + index.value()) * 0x9e3779b97f4a7c15;
      sum += (mixed ^ (mixed >> 32)) * 0xbf58476d1ce4e5b9;
    }
    return sum | 1;
  }

  std::optional<Match> compare(I earlier, I later) {
    if (program_.length(earlier) != program_.length(later)) return std::nullopt;
    const auto pattern = program_.entries(earlier);
    const auto entries = program_.entries(later);
    for (const auto& [index, value] : entries) scattered_[index] = value;
    const double factor = scattered_[pattern.front().index] / pattern.front().value;
    const bool is_multiple = std::ranges::all_of(pattern, [&](const Nonzero<J>& entry) {
      const double value = scattered_[entry.index];
      return std::abs(value - factor * entry.value) < tolerance::kCancellation * std::abs(value);
    });
    for (const Nonzero<J>& entry : entries) scattered_[entry.index] = 0;
    return is_multiple ? std::optional(Match{earlier, factor}) : std::nullopt;
  }

  ShrinkingProgram& program_;
  std::vector<Bucket> table_;
  IndexedVector<J, double> scattered_;  // Zero between calls.
};

}  // namespace sortie::lp
