#include "render/board/thin_cover.hpp"

namespace sortie::render {
namespace {

std::vector<CallTypeIndex> urgent_types_in_demand(const System& system) {
  const IndexedVector<CallTypeIndex, bool> urgent = system.urgent_types();
  std::vector<CallTypeIndex> types;
  for (const CallTypeIndex type : urgent.indices()) {
    if (!urgent[type] || system.is_only_a_plan(type)) continue;
    const auto needs = system.expected_needs(Seconds{}, kWeek, type);
    if (std::ranges::any_of(needs, [](double count) { return count > 0; })) types.push_back(type);
  }
  return types;
}

}  // namespace

std::vector<std::optional<CoverGap>> cover_gaps(const explain::Situation& facts,
                                                std::span<const Location> places) {
  const System& system = facts.system();
  const State& state = facts.state();
  struct Responder {
    const Unit* unit;
    Site site;
    Seconds drive{};  // To the place in hand.
  };
  std::vector<Responder> responders;
  for (const UnitIndex index : state.units.indices()) {
    const Unit& unit = state.units[index];
    if (facts.is_spare(index) && !facts.rests(index))
      responders.push_back({&unit, system.travel.site(unit.position)});
  }
  const std::vector<CallTypeIndex> types = urgent_types_in_demand(system);
  std::vector<std::optional<CoverGap>> gaps;
  for (const Location& place : places) {
    const Site site = system.travel.site(place);
    for (Responder& responder : responders)
      responder.drive = system.travel.free_flow(responder.site, site) * system.travel.mean_pace();
    std::optional<CoverGap>& gap = gaps.emplace_back();
    Seconds worst;
    for (const CallTypeIndex index : types) {
      const CallType& type = system.call_types[index];
      const double slowness = system.response_slowness(index, state.now);
      Seconds arrival = Seconds::infinite();
      for (const Responder& responder : responders) {
        if (!type.is_served_by(responder.unit->type)) continue;
        arrival =
            std::min(arrival, usual_turnout(system, *responder.unit) + responder.drive * slowness);
      }
      const Seconds excess =
          arrival - (type.target < Seconds::infinite() ? type.target : kUsualTarget);
      if (excess <= worst) continue;
      worst = excess;
      gap = {index, arrival};
    }
  }
  return gaps;
}

}  // namespace sortie::render
