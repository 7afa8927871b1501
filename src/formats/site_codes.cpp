#include "formats/site_codes.hpp"

#include <fmt/format.h>

#include "formats/limits.hpp"
#include "formats/state_reader.hpp"
#include "text/text.hpp"

namespace sortie::formats {
namespace {

CodeTable read_code_table(const Field& codes, std::string_view name, const IdTable& ids,
                          Findings& findings) {
  CodeTable table;
  const std::optional<Field> field = codes.find(name);
  if (!field) return table;
  const std::vector<Field> entries = field->members();
  if (entries.size() > limits::kCodes) {
    field->fail(fmt::format("more than the limit of {} codes. List fewer", limits::kCodes));
  }
  for (const Field& entry : entries) {
    if (findings.errors.size() >= limits::kErrors) break;
    findings.attempt([&] {
      if (!table.add(entry.key(), ids.resolve(entry))) {
        entry.fail("given twice, with different meanings. Letter case does not count, so keep one");
      }
    });
  }
  return table;
}

TimeZone read_zone_field(const Field& field, const System& system, Findings& findings) {
  const std::optional<TimeZone> zone = find_time_zone(field.text());
  if (!zone) field.fail(unknown_time_zone(field.text()));
  if (!findings.errors.empty() || system.stations.empty()) return *zone;
  // Any recent day would do. A service may choose to keep UTC, wherever it is.
  constexpr std::chrono::sys_days kSomeDay = std::chrono::year(2026) / 1 / 1;
  const auto offset = floor<std::chrono::minutes>(zone->offset_at(kSomeDay.time_since_epoch()));
  const double longitude = system.stations.front().location.longitude();
  if (offset.count() != 0 && !fits_longitude(offset, longitude)) {
    findings.warnings.push_back(field.error(
        fmt::format("its UTC offset, {}, does not fit the longitude {:.0f}. Check the zone",
                    format_utc_offset(offset), longitude)));
  }
  return *zone;
}

}  // namespace

bool CodeTable::add(std::string_view code, std::size_t position) {
  return positions_.emplace(code_form(code), position).first->second == position;
}

std::optional<std::size_t> CodeTable::find(std::string_view code) const {
  if (positions_.empty()) return std::nullopt;
  const auto found = positions_.find(code_form(code));
  if (found == positions_.end()) return std::nullopt;
  return found->second;
}

std::size_t CodeTable::resolve(const Field& reference, const IdTable& ids) const {
  const std::optional<std::size_t> coded = find(reference.text());
  return coded ? *coded : ids.resolve(reference);
}

SiteCodes read_site_codes(const Field& root, const System& system, Findings& findings) {
  SiteCodes site;
  findings.attempt([&] {
    if (const std::optional<Field> age = root.find("stale_position_s")) {
      site.stale_position = Seconds(age->number(0, kWeek.value()));
    }
  });
  findings.attempt([&] {
    if (const std::optional<Field> zone = root.find("timezone")) {
      site.time_zone = read_zone_field(*zone, system, findings);
    }
  });
  findings.attempt([&] {
    const std::optional<Field> codes = root.find("codes");
    if (!codes) return;
    for (const Field& table : codes->members()) {
      const std::vector<std::string> names{"status", "call_type", "unit_type"};
      if (IdTable("table", names).match(trim(table.key()))) continue;
      findings.warnings.push_back(
          table.error("unknown table, ignored. " + name_hint(table.key(), names)));
    }
    site.status = read_code_table(*codes, "status", {"status", status_names()}, findings);
    site.call_type =
        read_code_table(*codes, "call_type", {"call type", system.call_types}, findings);
    site.unit_type =
        read_code_table(*codes, "unit_type", {"unit type", system.unit_types}, findings);
  });
  return site;
}

}  // namespace sortie::formats
