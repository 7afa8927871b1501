#include "lp/mps/mps_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <string>

namespace sortie::lp {
namespace {

class MpsWriter {
 public:
  explicit MpsWriter(const Problem& problem) : problem_(problem) {}

  std::string write(std::string_view name) && {
    std::string word(name.empty() ? "sortie" : name);
    std::ranges::replace_if(
        word, [](char letter) { return letter <= ' '; }, '_');
    // Clp and Cbc take a file for fixed format unless its name is followed by FREE.
    line("NAME {} FREE", word);
    write_rows();
    write_columns();
    write_right_hand_sides();
    write_ranges();
    line("BOUNDS");
    for (const ColumnIndex column : problem_.columns()) write_bounds(column);
    line("ENDATA");
    return std::move(text_);
  }

 private:
  template <typename... Args>
  void line(fmt::format_string<Args...> format, Args&&... args) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Args>(args)...);
    text_ += '\n';
  }

  static char row_type(Bounds bounds) {
    if (bounds.lower == bounds.upper) return 'E';
    if (std::isfinite(bounds.lower)) return 'G';
    return std::isfinite(bounds.upper) ? 'L' : 'N';
  }

  void write_rows() {
    line("ROWS\n N COST");
    for (const RowIndex row : problem_.rows()) {
      line(" {} R{}", row_type(problem_.bounds(row)), row.value());
    }
  }

  void write_columns() {
    line("COLUMNS");
    bool integer = false;
    for (const ColumnIndex column : problem_.columns()) {
      if (problem_.is_integer(column) != integer) {
        integer = !integer;
        line(" MARKER 'MARKER' '{}'", integer ? "INTORG" : "INTEND");
      }
      // Written even if zero, since a column with no line would not exist.
      line(" C{} COST {}", column.value(), problem_.cost(column));
      for (const Entry& entry : problem_.entries(column)) {
        line(" C{} R{} {}", column.value(), entry.row.value(), entry.value);
      }
    }
    if (integer) line(" MARKER 'MARKER' 'INTEND'");
  }

  void write_right_hand_sides() {
    line("RHS");
    if (problem_.offset() != 0) line(" RHS COST {}", -problem_.offset());
    for (const RowIndex row : problem_.rows()) {
      const Bounds bounds = problem_.bounds(row);
      const double side = std::isfinite(bounds.lower) ? bounds.lower : bounds.upper;
      if (std::isfinite(side) && side != 0) line(" RHS R{} {}", row.value(), side);
    }
  }

  void write_ranges() {
    bool begun = false;
    for (const RowIndex row : problem_.rows()) {
      const double range = problem_.bounds(row).upper - problem_.bounds(row).lower;
      if (range == 0 || !std::isfinite(range)) continue;
      if (!begun) line("RANGES");
      begun = true;
      line(" RANGE R{} {}", row.value(), range);
    }
  }

  // Readers disagree on an integer column with no upper bound, and on a negative upper bound with
  // no lower one, so neither is left to a default.
  void write_bounds(ColumnIndex column) {
    const auto [lower, upper] = problem_.bounds(column);
    const std::size_t number = column.value();
    if (lower == upper) {
      line(" FX BOUND C{} {}", number, lower);
    } else if (std::isinf(lower) && std::isinf(upper)) {
      line(" FR BOUND C{}", number);
    } else {
      if (std::isinf(lower)) {
        line(" MI BOUND C{}", number);
      } else if (lower != 0 || upper < 0) {
        line(" LO BOUND C{} {}", number, lower);
      }
      if (std::isfinite(upper)) {
        line(" UP BOUND C{} {}", number, upper);
      } else if (problem_.is_integer(column)) {
        line(" PL BOUND C{}", number);
      }
    }
  }

  const Problem& problem_;
  std::string text_;
};

}  // namespace

void write_mps(std::ostream& out, const Problem& problem, std::string_view name) {
  out << MpsWriter(problem).write(name);
}

}  // namespace sortie::lp
