#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace sortie::formats {

// What each column of a roster holds, going by its name.
class RosterColumns {
 public:
  enum Role : std::uint8_t {
    kUnit,
    kType,
    kHome,
    kDays,
    kDate,
    kStart,
    kEnd,
    kHours,  // Both ends of the shift.
    kBreak,  // Its window or its length.
    kBreakFrom,
    kBreakUntil,
    kBreakLength,
    kRoleCount
  };

  // A grid's column for some days of the week or, without any, for the date in its name.
  struct Day {
    std::size_t column;
    std::vector<int> days;
  };

  explicit RosterColumns(std::span<const std::string_view> header);

  [[nodiscard]] std::optional<std::size_t> operator[](Role role) const { return columns_[role]; }
  [[nodiscard]] const std::vector<Day>& grid() const { return grid_; }
  // How many of the header's names mean something.
  [[nodiscard]] std::size_t likeness() const;

 private:
  std::array<std::optional<std::size_t>, kRoleCount> columns_;
  std::vector<Day> grid_;
};

}  // namespace sortie::formats
