#pragma once

#include <string>
#include <string_view>

#include "sortie/error.hpp"
#include "text/field.hpp"

namespace sortie::formats {

// Reads a member that its record can do without. A fault is a warning, which ends with `otherwise`.
template <typename Read>
void read_or_warn(const Field& record, std::string_view name, std::string_view otherwise,
                  Findings& findings, const Read& read) {
  try {
    if (const std::optional<Field> field = record.find(name)) read(*field);
  } catch (const InputError& error) {
    findings.warnings.emplace_back(as_sentence(error.what()) + ' ' + std::string(otherwise),
                                   error.path());
  }
}

}  // namespace sortie::formats
