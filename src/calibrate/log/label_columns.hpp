#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Whether the user has said that no column is to be used.
bool is_declined(const std::optional<std::string>& name);

// The column that gives each call its type, or null. The one that holds `unit_type` is passed over.
const SampledColumn* choose_type_column(const LogSample& sample, const LogOptions& options,
                                        const SampledColumn* unit_type, LogAccount& account);

// A row passes if each filtered column fits one of its wanted patterns and no excluded one.
class RowSieve {
 public:
  RowSieve(const LogSample& sample, const std::vector<RowFilter>& filters);

  [[nodiscard]] bool passes(const TableRow& row) const;

  // What the filtered columns hold, for when no row passes.
  [[nodiscard]] std::string commonest_values() const;

 private:
  struct Test {
    const SampledColumn* column;
    std::vector<std::string> wanted;
    std::vector<std::string> excluded;
  };

  std::vector<Test> tests_;
};

}  // namespace sortie::calibrate
