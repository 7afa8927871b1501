#include "calibrate/log/logged_units.hpp"

#include <algorithm>
#include <tuple>

namespace sortie::calibrate {

std::span<const SentUnit> LoggedUnits::of(const ObservedCall& call) const {
  const std::span<const SentUnit> rest = std::span(sent).subspan(call.first_unit);
  const std::size_t most = std::min(rest.size(), kMostPerCall);
  std::size_t count = 1;
  while (count < most && rest[count].call_row == rest.front().call_row) ++count;
  return rest.first(count);
}

void LoggedUnits::group_by_call(std::span<ObservedCall> rows) {
  // Of a unit's rows at one call, the one that tells most comes first and is kept.
  std::ranges::sort(sent, [](const SentUnit& a, const SentUnit& b) {
    return std::tuple(a.call_row, a.type, a.identity, b.visit.job.rank(), a.visit.arrived_s) <
           std::tuple(b.call_row, b.type, b.identity, a.visit.job.rank(), b.visit.arrived_s);
  });
  const auto is_same = [](const SentUnit& a, const SentUnit& b) {
    return a.call_row == b.call_row && a.type == b.type && a.identity == b.identity;
  };
  sent.erase(std::unique(sent.begin(), sent.end(), is_same), sent.end());
  for (std::size_t place = sent.size(); place-- > 0;) {
    rows[sent[place].call_row].first_unit = static_cast<std::uint32_t>(place);
  }
}

}  // namespace sortie::calibrate
