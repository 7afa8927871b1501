#include "report/wording.hpp"

#include <fmt/format.h>

namespace sortie::report {

std::string minutes(Seconds span) {
  const double count = span / kMinute;
  return fmt::format("{:.{}f} min", count, count < 9.95 ? 1 : 0);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string unit_label(const System& system, const Unit& unit) {
  if (system.unit_types.size() == 1) return unit.id;
  return fmt::format("{} ({})", unit.id, system.unit_types[unit.type]);
}

}  // namespace sortie::report
