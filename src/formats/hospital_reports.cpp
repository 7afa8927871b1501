#include "formats/hospital_reports.hpp"

#include <algorithm>

#include "text/id_table.hpp"

namespace sortie::formats {

const std::vector<std::string>& hospital_status_names() {
  static const std::vector<std::string> kNames{"open", "diverting", "closed"};
  return kNames;
}

void read_hospital_reports(const System& system, std::span<const Field> records, State& state,
                           Findings& findings) {
  if (records.empty()) return;
  const IdTable ids("hospital", system.hospitals);
  IndexedVector<HospitalIndex, bool> is_listed(system.hospitals.size(), false);
  state.hospitals.resize(system.hospitals.size());
  Findings faults;
  for (const Field& record : records) {
    faults.attempt([&] {
      record.warn_of_typos({"id", "status", "handover_s"}, findings);
      const HospitalIndex hospital(ids.resolve(record.at("id")));
      if (is_listed[hospital])
        record.at("id").fail("the id is used by an earlier record too. List each once");
      is_listed[hospital] = true;
      HospitalReport& report = state.hospitals[hospital];
      faults.attempt([&] {
        const std::optional<Field> status = record.find("status");
        if (status)
          report.status =
              static_cast<HospitalStatus>(status->keyword(hospital_status_names(), "status"));
      });
      if (const std::optional<Field> handover = record.find("handover_s")) {
        const Seconds mean(handover->number(0, kDay.value()));
        if (mean > Seconds{} && mean < kMinute)
          handover->fail(
              "under a minute, so it may be in other units. Give seconds, as plain digits");
        report.handover = std::max(mean, Seconds(1));
      }
    });
  }
  for (const InputError& fault : faults.errors) {
    findings.warnings.emplace_back(
        std::string("Part of the hospitals' reports is left out: ") + fault.what(), fault.path());
  }
}

Json hospital_reports_json(const System& system, const State& state) {
  Json records = Json::array();
  for (const HospitalIndex hospital : state.hospitals.indices()) {
    const auto& [status, handover] = state.hospitals[hospital];
    if (status == HospitalStatus::kOpen && !handover) continue;
    Json& record = records.push(
        Json::object({{"id", system.hospitals[hospital].id},
                      {"status", hospital_status_names()[static_cast<std::size_t>(status)]}}));
    if (handover) record.add("handover_s", handover->value());
  }
  return records;
}

}  // namespace sortie::formats
