#pragma once

#include "calibrate/log/call_log.hpp"
#include "calibrate/log/sample.hpp"

namespace sortie::calibrate {

// Whether the user has said that no column is to be used.
bool is_declined(const std::optional<std::string>& name);

bool is_named_for_unit(const ColumnName& name);

// Equal for rows that are alike throughout.
std::size_t hash_of_cells(const CsvReader& row);

// Tells which rows belong to one call.
class CallIdentity {
 public:
  CallIdentity(const LogSample& sample, const LogOptions& options, LogAccount& account);

  // Equal for the rows of one call. An id may come round again, so it holds only for some hours.
  [[nodiscard]] std::size_t key(const CsvReader& row, const ObservedCall& call) const;

 private:
  const SampledColumn* id_ = nullptr;
  bool has_units_ = false;
};

// The column that gives each call its type, or null. The one that holds `unit_type` is passed over.
const SampledColumn* choose_type_column(const LogSample& sample, const LogOptions& options,
                                        const SampledColumn* unit_type, LogAccount& account);

// Warns if the log seems to mix fires, alarms or traffic with its medical calls.
void warn_of_other_services(const LogSample& sample, LogAccount& account);

// A row passes if each filtered column fits one of its wanted patterns and no excluded one.
class RowSieve {
 public:
  RowSieve(const LogSample& sample, const std::vector<RowFilter>& filters);

  [[nodiscard]] bool passes(const CsvReader& row) const;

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
