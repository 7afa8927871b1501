#include "policy/district.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "model/job.hpp"

namespace sortie {
namespace {

// A state is taken whole unless it has more units than this, and more calls in a scenario.
constexpr std::size_t kLargestWhole = 80;
// A district reaches as far as so many units,
constexpr std::size_t kDistrictUnits = 48;
// and a choice among calls as far as so many, since those at the edge would be misjudged.
constexpr std::size_t kInnerUnits = 28;
// Wherever they are, it has the nearest units of each type, and the alternatives listed first.
constexpr std::size_t kUnitsOfEachType = 2;
constexpr std::size_t kFirstAlternatives = 3;

bool is_station_order(const Order& order) { return std::holds_alternative<StationOrder>(order); }

// A unit that may go to a station is the subject. Otherwise the first alternative's call is.
Location subject_of(const State& state, const Question& question) {
  const auto move = std::ranges::find_if(question.alternatives, is_station_order);
  if (move != question.alternatives.end()) return state.units[unit_of(*move).value()].position;
  const Order& first = question.alternatives.front();
  const auto* dispatch = std::get_if<DispatchOrder>(&first);
  return (dispatch != nullptr ? call_served(state, *dispatch) : state.calls[call_of(first).value()])
      .location;
}

// Where it will next be waiting for a call.
Location base_of(const System& system, const State& state, const Unit& unit) {
  return unit.is_busy() ? expected_release(system, state, unit).place : unit.position;
}

IndexedVector<UnitIndex, bool> units_within(const State& state, std::span<const double> unit_km,
                                            double radius_km) {
  IndexedVector<UnitIndex, bool> is_within;
  for (const UnitIndex unit : state.units.indices()) {
    std::size_t nearer = 0;
    for (const UnitIndex other : state.units.indices()) {
      if (state.units[other].type == state.units[unit].type &&
          unit_km[other.value()] < unit_km[unit.value()] && ++nearer == kUnitsOfEachType)
        break;
    }
    is_within.add(unit_km[unit.value()] <= radius_km || nearer < kUnitsOfEachType);
  }
  return is_within;
}

double demand_share(const System& system, Seconds from, Seconds to, const District& district) {
  const auto calls = system.demand.expected_calls_by_zone(from, to);
  double inside = 0;
  double all = 0;
  for (const ZoneIndex zone : calls.indices()) {
    all += calls[zone];
    if (district.contains(system.zones[zone].centre)) inside += calls[zone];
  }
  return all > 0 ? inside / all : 1;
}

}  // namespace

std::optional<District> District::around(const System& system, const State& state,
                                         const Question& question, Seconds end) {
  if (state.units.size() <= kLargestWhole ||
      system.demand.expected_calls(state.now, end) + static_cast<double>(state.calls.size()) <=
          kLargestWhole)
    return std::nullopt;
  District district;
  district.centre_ = subject_of(state, question);
  std::vector<double> unit_km;
  for (const Unit& unit : state.units)
    unit_km.push_back(distance_km(district.centre_, base_of(system, state, unit)));
  std::vector<double> rising = unit_km;
  std::ranges::sort(rising);
  district.radius_km_ = rising[kDistrictUnits - 1];
  district.share_of_demand_ = demand_share(system, state.now, end, district);
  district.choose_alternatives(system, state, question, unit_km, rising[kInnerUnits - 1]);
  district.take_members(state, unit_km);
  return district;
}

void District::choose_alternatives(const System& system, const State& state,
                                   const Question& question, std::span<const double> unit_km,
                                   double inner_km) {
  const bool is_about_a_unit = std::ranges::any_of(question.alternatives, is_station_order);
  bool has_station = false;
  for (std::size_t a = 0; a < question.alternatives.size(); ++a) {
    const Order& order = question.alternatives[a];
    bool is_near = true;
    if (const auto* dispatch = std::get_if<DispatchOrder>(&order)) {
      is_near = unit_km[dispatch->unit.value()] <= radius_km_ &&
                distance_km(centre_, call_served(state, *dispatch).location) <=
                    (is_about_a_unit ? radius_km_ : inner_km);
    } else if (const auto* move = std::get_if<StationOrder>(&order)) {
      is_near =
          !std::exchange(has_station, true) || contains(system.stations[move->station].location);
    }
    const bool leads =
        a < kFirstAlternatives &&
        (is_about_a_unit || call_of(order) == call_of(question.alternatives.front()));
    if (is_near || leads) nearby_.add(order, question.surcharge(a));
  }
  nearby_.open_calls = question.open_calls;
}

void District::take_members(const State& state, std::span<const double> unit_km) {
  IndexedVector<UnitIndex, bool> has_unit = units_within(state, unit_km, radius_km_);
  // A swap names the call after the last, which its recall will add.
  IndexedVector<CallIndex, bool> has_call;
  for (const Call& call : state.calls) has_call.add(contains(call.location));
  has_call.add(false);
  for (const Order& order : nearby_.alternatives) {
    if (const auto unit = unit_of(order)) has_unit[*unit] = true;
    if (const auto unit = recalled_by(order)) has_unit[*unit] = true;
    if (const auto call = call_of(order)) has_call[*call] = true;
  }

  state_ = {.now = state.now, .held_places = state.held_places, .hospitals = state.hospitals};
  IndexedVector<UnitIndex, UnitIndex> own_units;
  for (const UnitIndex unit : state.units.indices())
    own_units.add(has_unit[unit] ? state_.units.add(state.units[unit]) : UnitIndex{});
  IndexedVector<CallIndex, CallIndex> own_calls;
  for (const CallIndex call : state.calls.indices())
    own_calls.add(has_call[call] ? state_.calls.add(state.calls[call]) : CallIndex{});
  own_calls.add(CallIndex(state_.calls.size()));

  question_ = {.alternatives = nearby_.alternatives, .surcharges = nearby_.surcharges};
  for (const CallIndex call : nearby_.open_calls) {
    if (has_call[call]) question_.open_calls.push_back(own_calls[call]);
  }
  for (Order& order : question_.alternatives) {
    if (auto* dispatch = std::get_if<DispatchOrder>(&order)) {
      dispatch->unit = own_units[dispatch->unit];
      dispatch->call = own_calls[dispatch->call];
      if (dispatch->recalls) dispatch->recalls = own_units[*dispatch->recalls];
    } else if (auto* move = std::get_if<StationOrder>(&order)) {
      move->unit = own_units[move->unit];
    } else if (auto* hold = std::get_if<QueueOrder>(&order)) {
      hold->call = own_calls[hold->call];
    }
  }
}

const Order& District::outward(const Order& order) const {
  const auto own = std::ranges::find(question_.alternatives, order);
  return nearby_.alternatives[static_cast<std::size_t>(own - question_.alternatives.begin())];
}

}  // namespace sortie
