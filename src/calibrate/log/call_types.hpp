#pragma once

#include "calibrate/log/call_log.hpp"
#include "formats/site_codes.hpp"

namespace sortie::calibrate {

// The values of the log that fit the pattern are of this type.
struct TypeRule {
  std::string pattern;
  std::string type;
};

// A call type made from a log's own values.
struct LoggedType {
  std::string id;
  bool is_urgent = false;
  std::vector<std::string> values;
};

// Makes a type of each value that no rule maps, pooling the rarest if there are many, and renumbers
// the calls' types to match. `urgent` has patterns for the values or types that come first.
IndexedVector<CallTypeIndex, LoggedType> define_call_types(CallLog& log,
                                                           const std::vector<TypeRule>& rules,
                                                           const std::vector<std::string>& urgent);

// Reads a log's values as a system's call types: by the rules, its codes, or its ids.
class TypeMatcher {
 public:
  // The system and codes must outlive it. Throws an InputError for a rule's unknown type.
  TypeMatcher(const System& system, const formats::SiteCodes& codes, std::vector<TypeRule> rules);

  [[nodiscard]] std::optional<CallTypeIndex> find(std::string_view value) const;

  // Renumbers the calls' types, and skips the calls of unknown ones. In a log without types, they
  // are dealt in the proportions of the system's demand.
  void apply(CallLog& log) const;

 private:
  void deal_types(CallLog& log) const;

  const System& system_;
  const formats::SiteCodes& codes_;
  std::vector<TypeRule> rules_;
  IdTable ids_{"call type", system_.call_types};
};

}  // namespace sortie::calibrate
