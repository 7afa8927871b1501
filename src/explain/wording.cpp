#include "explain/wording.hpp"

#include <fmt/format.h>

#include <cmath>

#include "explain/named_order.hpp"
#include "text/text.hpp"

namespace sortie::explain {

std::string minutes(Seconds span) {
  const double count = span / kMinute;
  return fmt::format("{:.{}f} min", count, count < 9.95 ? 1 : 0);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string grouped(double number) {
  std::string digits = fmt::format("{:.0f}", std::abs(number));
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return number < -0.5 ? "−" + digits : digits;
}

std::string sentences(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const std::string_view part : parts) {
    if (!text.empty() && !part.empty()) text += ' ';
    text += part;
  }
  return text;
}

std::string unit_noun(const System& system, UnitTypeIndex type) {
  return system.unit_types.size() == 1 ? "unit" : system.unit_types[type] + " unit";
}

std::string unit_label(const System& system, const Unit& unit) {
  if (system.unit_types.size() == 1) return unit.id;
  return fmt::format("{} ({})", unit.id, system.unit_types[unit.type]);
}

std::string order_text(const System& system, const State& state, const Order& order) {
  const NamedOrder named = name_order(system, state, order);
  const std::optional<UnitIndex> unit = unit_of(order);
  if (!unit) return printable("Hold " + named.call);
  const std::string goal = named.call.empty() ? "station " + named.station : named.call;
  return printable(fmt::format("Send {} to {}{}{}", unit_label(system, state.units[*unit]), goal,
                               named.hospital.empty() ? "" : ", then ", named.hospital));
}

std::string_view status_text(HospitalStatus status) {
  if (status == HospitalStatus::kClosed) return "closed";
  return status == HospitalStatus::kDiverting ? "on diversion" : "open";
}

std::string status_text(const System& system, const Unit& unit) {
  const std::string hospital =
      unit.is_busy() && unit.job.hospital ? system.hospitals[*unit.job.hospital].id : "hospital";
  switch (unit.status) {
    case UnitStatus::kAtStation:
      return "at " + system.stations[unit.station].id;
    case UnitStatus::kToStation:
      return "on its way to " + system.stations[unit.station].id;
    case UnitStatus::kToScene:
      return "busy, driving to a call";
    case UnitStatus::kOnScene:
      return "busy on scene";
    case UnitStatus::kToHospital:
      return "busy, driving to " + hospital;
    case UnitStatus::kAtHospital:
      return "busy at " + hospital;
    case UnitStatus::kFree:
      break;
  }
  return "just cleared";
}

}  // namespace sortie::explain
