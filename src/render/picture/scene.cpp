#include "render/picture/scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/elementary.hpp"
#include "explain/named_order.hpp"
#include "explain/recall_reason.hpp"
#include "explain/situation.hpp"
#include "explain/wording.hpp"
#include "streets/graph.hpp"

namespace sortie::render {
namespace {

constexpr std::array<std::string_view, 4> kUnitSymbols{"disc", "diamond", "square", "shield"};
constexpr std::size_t kRivalsOnMap = 3;
constexpr std::size_t kFurtherOrdersNamed = 6;
constexpr std::size_t kUrgentCallsNamed = 6;

// Whether a sentence has the id as a word of its own, and not as a number of minutes.
bool mentions(const std::string& sentence, const std::string& id) {
  const std::string padded = " " + sentence + " ";
  for (auto at = padded.find(" " + id); at != std::string::npos;
       at = padded.find(" " + id, at + 1)) {
    const std::string_view rest = std::string_view(padded).substr(at + 1 + id.size());
    if (rest.starts_with(" min")) continue;
    for (const std::string_view end : {" ", ", ", ". ", ": ", "'s "}) {
      if (rest.starts_with(end)) return true;
    }
  }
  return false;
}

// Shapes tell them apart as well as colours.
Look call_look(bool is_urgent, bool is_late) {
  if (is_urgent) {
    return is_late ? Look{"late-burst", "urgent", "Urgent call, past its target"}
                   : Look{"burst", "urgent", "Urgent call"};
  }
  return is_late ? Look{"late-triangle", "call", "Routine call, past its target"}
                 : Look{"triangle", "call", "Routine call"};
}

class SceneComposer {
 public:
  SceneComposer(const System& system, const engine::Answer& answer, Rivals rivals)
      : system_(system),
        answer_(answer),
        state_(answer.state),
        facts_(system, answer.state, answer.decision),
        map_(scene_map(system)),
        ranks_shown_(rivals == Rivals::kShown ? 1 + kRivalsOnMap : 1) {}

  Scene compose() && {
    // The order of these is that of mark().
    for (const Station& station : system_.stations) {
      add_mark(Layer::kStation, {"house", "station", "Station"}, station.location, station.id,
               "station");
    }
    for (const HospitalIndex hospital : system_.hospitals.indices()) add_hospital(hospital);
    for (const UnitIndex unit : state_.units.indices()) add_unit(unit);
    add_calls();
    add_calls_of_rival_swaps();
    note_urgent_calls();
    add_event();
    add_orders();
    add_heat();
    if (streets_ != nullptr) scene_.streets = {streets_, map_};
    return std::move(scene_);
  }

 private:
  Mark& mark(StationIndex station) { return scene_.marks[station.value()]; }
  Mark& mark(HospitalIndex hospital) {
    return scene_.marks[system_.stations.size() + hospital.value()];
  }
  Mark& mark(UnitIndex unit) {
    return scene_.marks[system_.stations.size() + system_.hospitals.size() + unit.value()];
  }
  Mark& mark(const Call& call) { return scene_.marks[call_marks_.at(call.id)]; }
  Mark& mark(CallIndex call) { return mark(state_.calls[call]); }

  [[nodiscard]] std::size_t position(const Mark* mark) const {
    return static_cast<std::size_t>(mark - scene_.marks.data());
  }

  std::size_t number_of(const Look& look) {
    std::size_t number = 0;
    while (number < scene_.looks.size() && scene_.looks[number].meaning != look.meaning) ++number;
    if (number == scene_.looks.size()) scene_.looks.push_back(look);
    return number;
  }

  Mark& add_mark(Layer layer, const Look& look, const Location& location, const std::string& id,
                 std::string_view detail) {
    Mark& added = scene_.marks.emplace_back(Mark{layer, number_of(look), map_.project(location), id,
                                                 fmt::format("{}: {}", id, detail)});
    locations_.push_back(location);
    if (mentions(answer_.explanation.reason, id)) added.prominence = Prominence::kNoted;
    return added;
  }

  void add_hospital(HospitalIndex index) {
    const Hospital& hospital = system_.hospitals[index];
    const auto [status, handover] = state_.report(index);
    const bool is_open = status == HospitalStatus::kOpen;
    std::string detail =
        is_open ? "hospital" : fmt::format("hospital, {}", explain::status_text(status));
    if (handover) detail += ", handovers take " + explain::minutes(*handover);
    const Look look = is_open ? Look{"cross", "hospital", "Hospital"}
                              : Look{"cross", "shut", "Hospital, closed or on diversion"};
    add_mark(Layer::kHospital, look, hospital.location, hospital.id, detail);
  }

  // A class in decision.css, and what the legend says of it.
  [[nodiscard]] std::pair<std::string_view, std::string_view> standing_of(UnitIndex index) const {
    const Unit& unit = state_.units[index];
    if (unit.has_job() || facts_.recall_of(index) != nullptr) return {"busy", "busy"};
    if (unit.status == UnitStatus::kOffDuty || facts_.is_past_shift(index))
      return {"off", "off duty or past its shift"};
    if (unit.is_resting() || facts_.rests(index)) return {"resting", "on a break"};
    return {"available", "available"};
  }

  void add_unit(UnitIndex index) {
    const Unit& unit = state_.units[index];
    const auto [style, meaning] = standing_of(index);
    const std::string& type = system_.unit_types[unit.type];
    // With a type for each crew, shapes would tell nothing.
    const bool by_type =
        system_.unit_types.size() > 1 && system_.unit_types.size() <= kUnitSymbols.size();
    const Look look{kUnitSymbols.at(by_type ? unit.type.value() : 0), style,
                    fmt::format("{}, {}", by_type ? type : "Unit", meaning)};
    const std::string hours = explain::hours_text(unit, state_.now);
    Mark& added = add_mark(Layer::kUnit, look, unit.position, unit.id,
                           fmt::format("{}, {}{}", type, explain::standing_text(facts_, index),
                                       hours.empty() ? "" : "; " + hours));
    if (unit.status == UnitStatus::kToStation) added.heading = mark(unit.station).at;
    if (unit.status == UnitStatus::kToScene) added.heading = map_.project(unit.job.scene);
    if (unit.status == UnitStatus::kToHospital && unit.job.hospital) {
      added.heading = mark(*unit.job.hospital).at;
    }
    if (const std::optional<int> heading = unit.position.motion.heading()) {
      constexpr double kFarOffKm = 100;
      const elementary::Direction way = elementary::direction(*heading);
      added.heading = {added.at.east + kFarOffKm * way.sin, added.at.north + kFarOffKm * way.cos};
    }
  }

  void add_calls() {
    std::map<std::string_view, std::vector<const Call*>> needs;
    for (const Call& call : state_.calls) needs[call.id].push_back(&call);
    for (const Call& call : state_.calls) {
      if (call_marks_.emplace(call.id, scene_.marks.size()).second) add_call(needs[call.id]);
    }
  }

  // A call looks like the most pressing of its needs.
  void add_call(std::span<const Call* const> needs) {
    const Call& call = *needs.front();
    const Seconds waited = state_.now - call.received;
    bool is_urgent = false;
    bool is_late = false;
    std::string types;
    for (const Call* need : needs) {
      const CallType& type = system_.call_types[need->type];
      is_urgent = is_urgent || facts_.is_urgent(*need);
      is_late = is_late || waited > type.target;
      types += (types.empty() ? "" : " + ") + type.id;
    }
    add_mark(Layer::kCall, call_look(is_urgent, is_late), call.location, call.id,
             fmt::format("call {} {}, has waited {}", call.plan ? "that needs" : "of type", types,
                         explain::minutes(waited)));
  }

  // The call of a swap that was not made still has its unit, so it is not among the state's.
  void add_calls_of_rival_swaps() {
    const std::vector<ScoredAlternative>& ranking = answer_.decision.alternatives;
    for (std::size_t rank = 1; rank < std::min(ranking.size(), ranks_shown_); ++rank) {
      const auto* sent = std::get_if<DispatchOrder>(&ranking[rank].order);
      if (sent == nullptr || !sent->swaps()) continue;
      const Call& call = call_served(state_, *sent);
      if (!call_marks_.emplace(call.id, scene_.marks.size()).second) continue;
      add_mark(Layer::kCall, {"triangle", "served", "Call with a unit on its way"}, call.location,
               call.id,
               fmt::format("call of type {}, has {}", system_.call_types[call.type].id,
                           state_.units[sent->recalls.value()].id));
    }
  }

  void note_urgent_calls() {
    std::size_t named = 0;
    for (const explain::WaitingCall& waiting : answer_.explanation.waiting) {
      if (waiting.is_urgent && ++named <= kUrgentCallsNamed)
        mark(waiting.call).prominence = Prominence::kNoted;
    }
  }

  void add_event() {
    Mark* subject = nullptr;
    if (const auto* event = std::get_if<CallEvent>(&state_.event)) subject = &mark(event->call);
    if (const auto* event = std::get_if<UnitFreeEvent>(&state_.event)) subject = &mark(event->unit);
    if (subject == nullptr) return;
    subject->is_event = true;
    subject->prominence = Prominence::kChosen;
    const auto* release = std::get_if<UnitFreeEvent>(&state_.event);
    std::string meaning = release == nullptr ? "The new call" : "The unit that came free";
    if (release != nullptr && facts_.is_past_shift(release->unit))
      meaning = "The unit that cleared";
    number_of({"ring", "event", std::move(meaning)});
  }

  // The unit of an order and where it goes first. A hold or a break makes no trip, so it has only a
  // goal.
  struct Ends {
    Mark* unit;
    Mark* goal;
  };

  Ends ends_of(const Order& order) {
    if (const auto* sent = std::get_if<DispatchOrder>(&order))
      return {&mark(sent->unit), &mark(call_served(state_, *sent))};
    if (const auto* move = std::get_if<StationOrder>(&order))
      return {&mark(move->unit), &mark(move->station)};
    if (const auto* rest = std::get_if<BreakOrder>(&order)) return {nullptr, &mark(rest->unit)};
    return {nullptr, &mark(std::get<QueueOrder>(order).call)};
  }

  void add_trip(const Ends& ends, const Look& look, Prominence prominence, std::string label = {}) {
    ends.goal->prominence = std::max(ends.goal->prominence, prominence);
    if (ends.unit == nullptr) return;
    ends.unit->prominence = std::max(ends.unit->prominence, prominence);
    Trip& trip = scene_.trips.emplace_back(
        Trip{0, position(ends.unit), position(ends.goal), std::move(label), prominence});
    const Location& from = locations_[trip.from];
    const Location& to = locations_[trip.to];
    if (streets_ != nullptr && !streets_->has_route(from, to)) {
      trip.look = number_of({"", "cut-off", "Trip with no open route"});
      trip.label = "no route";
      return;
    }
    trip.look = number_of(look);
    if (streets_ != nullptr) trip.route = projected(map_, streets_->route(from, to));
  }

  // The best alternatives that make another trip. Each is numbered at the end that differs.
  void add_rivals(const Ends& chosen) {
    const std::vector<ScoredAlternative>& ranking = answer_.decision.alternatives;
    std::vector<const Mark*> numbered{chosen.unit, chosen.goal};
    for (std::size_t rank = 1; rank < std::min(ranking.size(), ranks_shown_); ++rank) {
      const Ends ends = ends_of(ranking[rank].order);
      Mark* differing = ends.goal == chosen.goal ? ends.unit : ends.goal;
      if (ends.unit == nullptr || std::ranges::count(numbered, differing) > 0) continue;
      numbered.push_back(differing);
      differing->label = fmt::format("#{} {}", rank + 1, differing->label);
      add_trip(ends, {"", "rival", "Alternative, with its rank"}, Prominence::kNoted);
    }
  }

  void add_orders() {
    const std::vector<Order>& orders = answer_.decision.orders;
    const Order* main = facts_.main_order();
    if (main == nullptr) return;
    const Ends chosen = ends_of(*main);
    add_rivals(chosen);
    for (const auto& [order, left] : facts_.recalls()) {
      add_trip({&mark(order.recalls.value()), &mark(left)}, {"", "dropped", "Trip given up"},
               Order(order) == *main ? Prominence::kChosen : Prominence::kNoted);
    }
    for (const Order& order : orders) {
      if (&order == main) continue;
      add_trip(ends_of(order), {"", "further", "Further order"},
               orders.size() <= 1 + kFurtherOrdersNamed ? Prominence::kNoted : Prominence::kPlain);
    }
    if (const auto* sent = std::get_if<DispatchOrder>(main); sent != nullptr && sent->hospital) {
      add_trip({chosen.goal, &mark(*sent->hospital)}, {"", "onward", "On to hospital"},
               Prominence::kChosen);
    }
    const std::optional<double> eta = explain::name_order(system_, state_, *main).eta_s;
    add_trip(chosen, {"", "trip", "The order"}, Prominence::kChosen,
             eta ? explain::minutes(Seconds(*eta)) : "");
    if (streets_ != nullptr && chosen.unit != nullptr) find_closure(scene_.trips.back());
  }

  // Brings into view the nearest closed street that a shorter route could pass.
  void find_closure(const Trip& trip) {
    const MapPoint from = scene_.marks[trip.from].at;
    const MapPoint to = scene_.marks[trip.to].at;
    double least_km = trip.route.empty() ? 3 * streets::km_between(from, to) : 0;
    for (std::size_t i = 1; i < trip.route.size(); ++i)
      least_km += streets::km_between(trip.route[i - 1], trip.route[i]);
    const Location middle = map_.locate(streets::part_way(from, to, 0.5));
    streets_->for_each_near(middle, least_km / 2, [&](const StreetLine& street) {
      if (!street.is_closed) return;
      const MapPoint at = middle_of(projected(map_, street.points));
      const double km = streets::km_between(from, at) + streets::km_between(at, to);
      if (km >= least_km) return;
      least_km = km;
      scene_.in_view = {at};
    });
  }

  // Zones are pooled on a grid, so that the page stays small however many there are.
  void add_heat() {
    constexpr std::size_t kCells = 28;
    if (system_.zones.empty()) return;
    Extent extent(map_.project(system_.zones.front().centre));
    double radius_km = 0;
    for (const Zone& zone : system_.zones) {
      extent.add(map_.project(zone.centre));
      radius_km += zone.radius_km / static_cast<double>(system_.zones.size());
    }
    const double cell_km = std::max({extent.width(), extent.height(), 1.0}) / (kCells - 1);
    const auto cell = [&](double km) { return static_cast<std::size_t>(km / cell_km); };
    const auto calls = system_.demand.expected_calls_by_zone(state_.now, state_.now + kHour);
    std::vector<Heat> pools(kCells * kCells);
    double busiest = 0;
    for (const ZoneIndex zone : calls.indices()) {
      if (calls[zone] <= 0) continue;
      const MapPoint at = map_.project(system_.zones[zone].centre);
      Heat& pool =
          pools[cell(at.north - extent.least.north) * kCells + cell(at.east - extent.least.east)];
      pool.share += calls[zone];
      pool.at.east += (at.east - pool.at.east) * calls[zone] / pool.share;
      pool.at.north += (at.north - pool.at.north) * calls[zone] / pool.share;
      busiest = std::max(busiest, pool.share);
    }
    for (const Heat& pool : pools) {
      if (pool.share > 0) scene_.heat.push_back({pool.at, pool.share / busiest});
    }
    if (scene_.heat.empty()) return;
    const double spacing_km =
        std::sqrt(extent.width() * extent.height() / static_cast<double>(scene_.heat.size()));
    scene_.heat_radius_km = 1.3 * std::max({spacing_km, cell_km, radius_km});
    number_of({"glow", "demand", "Calls expected in the next hour"});
  }

  const System& system_;
  const engine::Answer& answer_;
  const State& state_;
  explain::Situation facts_;
  FlatMap map_;
  std::size_t ranks_shown_;
  const Streets* streets_ = system_.travel.streets();
  Scene scene_;
  std::vector<Location> locations_;  // Of the marks.
  std::map<std::string_view, std::size_t>
      call_marks_;  // By id, since the needs of a call share one.
};

}  // namespace

void Extent::add(const MapPoint& point) {
  least = {std::min(least.east, point.east), std::min(least.north, point.north)};
  most = {std::max(most.east, point.east), std::max(most.north, point.north)};
}

Scene compose_scene(const System& system, const engine::Answer& answer, Rivals rivals) {
  return SceneComposer(system, answer, rivals).compose();
}

}  // namespace sortie::render
