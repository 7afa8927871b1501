#pragma once

#include <string>
#include <string_view>

namespace sortie {

// Builds a comma-separated table that a spreadsheet opens without running anything in it.
class CsvWriter {
 public:
  // Text that a spreadsheet would take for a formula gets an apostrophe in front.
  CsvWriter& text(std::string_view cell);

  // The shortest form that reads back the same; an empty cell if it is not finite.
  CsvWriter& number(double cell);

  void end_row();

  [[nodiscard]] const std::string& content() const { return content_; }

 private:
  void start_cell();

  std::string content_;
  bool in_row_ = false;
};

}  // namespace sortie
