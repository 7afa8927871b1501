#pragma once

#include <vector>

#include "formats/site_codes.hpp"
#include "model/state.hpp"

// What a state says of a call beyond its type, place and time: its needs, the units that have been
// to it, and whether it has lost one. No fault in these is more than a warning.
namespace sortie::formats {

class NeedsReader {
 public:
  // The arguments must outlive it.
  NeedsReader(const System& system, const SiteCodes& codes, const IdTable& call_types);

  // The needs of a waiting call that have no unit. There may be none.
  std::vector<Call> waiting_needs(const Field& record, Call call, Findings& findings) const;

  // Gives a unit's job its call, if the record names it. Without `received` it cannot be recalled.
  void read_job_call(const Field& job, std::optional<Seconds> received, Unit& unit,
                     Findings& findings) const;

  // Once all are read, has the needs of each call agree, whichever record told what.
  void link(State& state, Findings& findings) const;

 private:
  [[nodiscard]] std::vector<CallTypeIndex> listed_needs(const Field& field) const;

  [[nodiscard]] std::optional<CallTypeIndex> plan_with(CallTypeIndex need) const;

  const System& system_;
  const SiteCodes& codes_;
  const IdTable& call_types_;
  bool has_plans_;
  mutable IndexedVector<CallTypeIndex, std::optional<bool>> comes_alone_;  // Once it is needed.
};

// The members of a call or a job that say the same. `needs` are all those of one waiting call.
void add_needs_json(const System& system, std::span<const Call> needs, Json& record);
void add_history_json(const Call& call, Json& record);

}  // namespace sortie::formats
