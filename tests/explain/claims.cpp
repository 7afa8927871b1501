#include "explain/claims.hpp"

#include <algorithm>
#include <cmath>

#include "explain/claim_terms.hpp"

namespace sortie::test {
namespace {

using namespace terms;

bool stays_at(const Subject& s, UnitIndex u, StationIndex place) {
  const Unit& given = s.state.units[u];
  return u != s.unit && given.is_parked() && given.station == place && final_station(s, u) == place;
}
bool comes_to(const Subject& s, UnitIndex u, StationIndex place) {
  return u != s.unit && final_station(s, u) == place && !stays_at(s, u, place);
}

// The calls an hour that are nearer to a place than to wherever `rival` puts any unit.
double covered(const Subject& s, const Location& place,
               const std::function<std::optional<Location>(UnitIndex)>& rival) {
  const auto calls = s.system.demand.expected_calls_by_zone(s.state.now, s.state.now + kHour);
  double sum = 0;
  for (const ZoneIndex zone : calls.indices()) {
    const auto trip = [&](const Location& from) {
      return s.system.travel.free_flow(from, s.system.zones[zone].centre);
    };
    if (units_that(s, [&](UnitIndex u) { return rival(u) && trip(*rival(u)) <= trip(place); }) == 0)
      sum += calls[zone];
  }
  return sum;
}

void add_arrivals(std::vector<Claim>& all) {
  const std::string sent =
      R"(<U> \(<T>\)(?:, (?:diverted|redirected) on its way to S\d+,|, relieved of [^.]+ by U\d+,)? )";
  const auto is_own = [](const Subject& s, const Words& w) {
    return unit(w[1]) == s.unit && w[2] == kind(s, *s.unit) && tells_of_relief(s, w.str());
  };
  all.emplace_back(sent + "arrives in <m>", [=](auto& s, auto& w) {
    return is_own(s, w) && shows(w[3], drive(s, *s.unit));
  });
  all.emplace_back(sent + "reaches <C> in <m>", [=](auto& s, auto& w) {
    return is_own(s, w) && call(s, w[3]) == s.call && shows(w[4], drive(s, *s.unit));
  });
  all.emplace_back(sent + "reaches <S> in <m>", [=](auto& s, auto& w) {
    return is_own(s, w) && station(w[3]) == s.station && shows(w[4], drive(s, *s.station));
  });
  all.emplace_back(
      sent + R"(goes to [^.]+, but no route is known)", [=](const Subject& s, auto& w) {
        return is_own(s, w) &&
               !s.system.travel.has_route(s.state.units[*s.unit].position,
                                          s.call ? s.state.calls[*s.call].location
                                                 : s.system.stations[*s.station].location);
      });
  all.emplace_back(
      "<H> is <m> farther than <H>( but leaves the unit better placed| but its handovers are <m> "
      "shorter)?",
      [](const Subject& s, auto& w) {
        const Call& served = s.state.calls[*s.call];
        const auto ride = [&](const std::ssub_match& id) {
          return s.system.travel.expected(served.location,
                                          s.system.hospitals[named<HospitalIndex>(id)].location) *
                 s.system.transport_slowness(served.type, s.state.now);
        };
        const auto handover = [&](const std::ssub_match& id) {
          return s.state.report(named<HospitalIndex>(id))
              .handover.value_or(s.system.call_types[served.type].handover.mean_remaining());
        };
        const bool is_borne_out = w[5].matched ? shows(w[5], handover(w[3]) - handover(w[1]))
                                               : s.looks_ahead || !w[4].matched;
        return shows(w[2], ride(w[1]) - ride(w[3])) && is_borne_out;
      });
  all.emplace_back("<H> is (closed|on diversion), so the patient goes to <H>",
                   [](const Subject& s, auto& w) {
                     const bool is_taken = std::ranges::any_of(s.orders, [&](const Order& order) {
                       return unit_of(order) == s.unit &&
                              std::get<DispatchOrder>(order).hospital == named<HospitalIndex>(w[3]);
                     });
                     const HospitalStatus said =
                         w[2] == "closed" ? HospitalStatus::kClosed : HospitalStatus::kDiverting;
                     return is_taken && s.state.report(named<HospitalIndex>(w[1])).status == said;
                   });
  all.emplace_back(R"(<H> is on diversion but takes type (\w+))", [](const Subject& s, auto& w) {
    const CallType& type = s.system.call_types[s.state.calls[*s.call].type];
    return s.state.report(named<HospitalIndex>(w[1])).status == HospitalStatus::kDiverting &&
           type.ignores_diversion && w[2] == type.id;
  });
}

void add_closer_units(std::vector<Claim>& all) {
  const std::string closer = "<U> is <m> closer but ";
  all.emplace_back(closer + "goes to <C>", [](auto& s, auto& w) {
    return is_closer(s, w) && sent_to(s, unit(w[1])) == call(s, w[3]);
  });
  all.emplace_back(closer + "is <T>, which may not take this call", [](auto& s, auto& w) {
    return is_closer(s, w) && w[3] == kind(s, unit(w[1])) && !type_may_take(s, unit(w[1]), *s.call);
  });
  all.emplace_back(closer + "is <T>", [](auto& s, auto& w) {
    return is_spare_and_closer(s, w) && w[3] == kind(s, unit(w[1])) &&
           mismatch(s, unit(w[1]), *s.call) > mismatch(s, *s.unit, *s.call);
  });
  all.emplace_back(closer + "is (the last free )?<T>, saved for calls that need it",
                   [](const Subject& s, const Words& w) {
                     const std::size_t left = units_that(
                         s, [&](UnitIndex u) { return is_spare(s, u) && w[4] == kind(s, u); });
                     return s.looks_ahead && is_spare_and_closer(s, w) &&
                            w[4] == kind(s, unit(w[1])) && w[4] != kind(s, *s.unit) &&
                            w[3].matched == (left == 1);
                   });
  all.emplace_back(closer + "the rule ranks it lower",
                   [](auto& s, auto& w) { return !s.looks_ahead && is_spare_and_closer(s, w); });
  all.emplace_back(closer + "should be worth more to other calls",
                   [](auto& s, auto& w) { return s.looks_ahead && is_spare_and_closer(s, w); });
  all.emplace_back(closer + R"(keeps a busier area covered \(<n> calls an hour against <n>\))",
                   [](const Subject& s, const Words& w) {
                     const auto area = [&](UnitIndex own) {
                       return covered(s, s.state.units[own].position, [&](UnitIndex u) {
                         return u != own && is_free(s, u) ? std::optional(s.state.units[u].position)
                                                          : std::nullopt;
                       });
                     };
                     return s.looks_ahead && is_spare_and_closer(s, w) &&
                            shows(w[3], area(unit(w[1]))) && shows(w[4], area(*s.unit)) &&
                            area(unit(w[1])) > area(*s.unit);
                   });
  all.emplace_back("<U> is nearer on the map but (?:has no route|would take <m> longer)",
                   [](const Subject& s, const Words& w) {
                     const Location& scene = s.state.calls[*s.call].location;
                     const Location& other = s.state.units[unit(w[1])].position;
                     return distance_km(other, scene) <
                                distance_km(s.state.units[*s.unit].position, scene) &&
                            (w[2].matched ? shows(w[2], drive(s, unit(w[1])) - drive(s, *s.unit))
                                          : !s.system.travel.has_route(other, scene));
                   });
}

void add_choices_of_unit(std::vector<Claim>& all) {
  all.emplace_back("It is the nearest free unit",
                   [](auto& s, auto&) { return is_nearest(s) && !recall_of(s, *s.unit); });
  all.emplace_back("It is the nearest free unit, as an urgent call requires", [](const Subject& s,
                                                                                 auto&) {
    const Seconds latest = drive(s, *s.unit) + s.guards.of(s.state.calls[*s.call].type).max_detour;
    return is_nearest(s) && is_urgent(s, *s.call) && latest < Seconds::infinite() &&
           units_that(s, [&](UnitIndex u) {
             return is_spare(s, u) && may_take(s, u, *s.call) && drive(s, u) <= latest;
           }) == 0;
  });
  all.emplace_back("No <T> unit is free", [](const Subject& s, const Words& w) {
    return units_that(s, [&](UnitIndex u) { return is_free(s, u) && w[1] == kind(s, u); }) == 0;
  });
  all.emplace_back("Every free <T> unit goes to another call", [](const Subject& s,
                                                                  const Words& w) {
    return units_that(s, [&](UnitIndex u) { return is_spare(s, u) && w[1] == kind(s, u); }) == 0 &&
           units_that(s, [&](UnitIndex u) { return is_free(s, u) && w[1] == kind(s, u); }) > 0;
  });
  all.emplace_back(
      "The nearest spare <T> unit, <U>, is <m> away(,(?: also)? too far for the target)?(?:, <m> "
      "more)?",
      [](const Subject& s, const Words& w) {
        const Seconds own = drive(s, unit(w[2]));
        const auto is_nearer = [&](UnitIndex u) {
          return is_spare(s, u) && !attended(s, u, *s.call) && w[1] == kind(s, u) &&
                 drive(s, u) < own;
        };
        const auto is_sooner_by_so_much = [&](const auto& promise) {
          return promise.second == s.call &&
                 shows(w[5], own - arrives_after_job(s, promise.first, *s.call));
        };
        return is_spare(s, unit(w[2])) && !attended(s, unit(w[2]), *s.call) &&
               w[1] == kind(s, unit(w[2])) && shows(w[3], own) && units_that(s, is_nearer) == 0 &&
               (!w[4].matched || waited(s, *s.call) + own > own_type(s).target) &&
               (!w[5].matched || std::ranges::any_of(s.promises, is_sooner_by_so_much));
      });
  all.emplace_back("<U> is <m> away but is <T>", [](auto& s, auto& w) {
    return is_spare(s, unit(w[1])) && shows(w[2], drive(s, unit(w[1]))) &&
           w[3] == kind(s, unit(w[1])) && !suits(s, unit(w[1]), *s.call);
  });
}

void add_hold_limits(std::vector<Claim>& all) {
  const auto is_guarded = [](const Subject& s) {
    return is_urgent(s, *s.call) && s.guards.of(s.state.calls[*s.call].type).limits_hold;
  };
  all.emplace_back("<C> has reached its hold limit of <m>", [](auto& s, auto& w) {
    const Seconds limit = own_type(s).max_hold.value();
    return call(s, w[1]) == s.call && shows(w[2], limit) && waited(s, *s.call) >= limit;
  });
  all.emplace_back("<C> is urgent and has waited <m>, so it may wait no longer", [=](auto& s,
                                                                                     auto& w) {
    return is_guarded(s) && shows(w[2], waited(s, *s.call)) && waited(s, *s.call) >= 15 * kMinute;
  });
  const std::string busy = "<U>, still busy, might be <m> sooner, but ";
  const auto is_sooner = [](const Subject& s, const Words& w) {
    return s.state.units[unit(w[1])].has_job() && may_take(s, unit(w[1]), *s.call) &&
           comes_back(s, unit(w[1])) && !s.promises.contains(unit(w[1])) &&
           shows(w[2], drive(s, *s.unit) - arrives_after_job(s, unit(w[1]), *s.call));
  };
  all.emplace_back(busy + R"(type \w calls are never held)", [=](auto& s, auto& w) {
    return is_sooner(s, w) && own_type(s).max_hold == Seconds{};
  });
  all.emplace_back(busy + "an urgent call may not wait if a free unit is in time",
                   [=](auto& s, auto& w) {
                     return is_sooner(s, w) && is_guarded(s) &&
                            waited(s, *s.call) + drive(s, *s.unit) <= own_type(s).target;
                   });
  all.emplace_back(busy + "an urgent call may not wait that long", [=](auto& s, auto& w) {
    return is_sooner(s, w) && is_guarded(s) &&
           waited(s, *s.call) + clears_in(s, unit(w[1])) >= 15 * kMinute;
  });
}

void add_calls_passed_over(std::vector<Claim>& all) {
  all.emplace_back("Of the calls it may take, <C> has waited longest, <m>",
                   [](const Subject& s, auto& w) {
                     for (const CallIndex c : s.state.calls.indices()) {
                       const bool may_go = !is_busy(s, *s.unit) || type_of(s, c).interrupts_break;
                       if (may_go && may_take(s, *s.unit, c) && waited(s, c) > waited(s, *s.call))
                         return false;
                     }
                     return call(s, w[1]) == s.call && shows(w[2], waited(s, *s.call));
                   });
  const std::string passed = "<C> (?:has waited longer|is more urgent)";
  const auto comes_first = [](const Subject& s, const Words& w) {
    if (w.str().find("more urgent") != std::string::npos)
      return is_waiting(s, call(s, w[1])) &&
             type_of(s, call(s, w[1])).weight() > own_type(s).weight();
    return is_waiting(s, call(s, w[1])) && waited(s, call(s, w[1])) > waited(s, s.call.value());
  };
  all.emplace_back(
      passed + "(, but taking it first should cost more in all)?",
      [=](auto& s, auto& w) { return comes_first(s, w) && (s.looks_ahead || !w[2].matched); });
  all.emplace_back("<C> has waited longer but is less urgent", [=](auto& s, auto& w) {
    return comes_first(s, w) && type_of(s, call(s, w[1])).weight() < own_type(s).weight();
  });
  all.emplace_back(passed + " but is better served by <T>", [=](auto& s, auto& w) {
    return comes_first(s, w) && !suits(s, *s.unit, call(s, w[1])) && w[2] != kind(s, *s.unit);
  });
  all.emplace_back(passed + " but is <m> farther", [=](auto& s, auto& w) {
    return comes_first(s, w) && shows(w[2], drive(s, *s.unit, call(s, w[1])) - drive(s, *s.unit));
  });
}

bool no_station_is_nearer(const Subject& s, Seconds than) {
  for (const StationIndex other : s.system.stations.indices()) {
    if (drive(s, other) < than) return false;
  }
  return true;
}

void add_stations(std::vector<Claim>& all) {
  all.emplace_back("It is the nearest station", [](auto& s, auto&) {
    return no_station_is_nearer(s, drive(s, *s.station) - kSlack);
  });
  const std::string closer = "<S> is <m> closer but ";
  const auto is_closest = [](const Subject& s, const Words& w) {
    return no_station_is_nearer(s, drive(s, station(w[1]))) &&
           shows(w[2], drive(s, *s.station) - drive(s, station(w[1])));
  };
  all.emplace_back(closer + "full",
                   [=](auto& s, auto& w) { return is_closest(s, w) && is_full(s, station(w[1])); });
  all.emplace_back(closer + "was full before these orders", [=](const Subject& s, auto& w) {
    return is_closest(s, w) && !Plan(s.system, s.state).has_room(station(w[1]));
  });
  all.emplace_back(
      closer + R"((already has|is getting) <U> \(<T>\)<away>(, and has no more room)?)",
      [=](auto& s, auto& w) {
        const auto is_so = w[3] == "already has" ? stays_at : comes_to;
        return is_closest(s, w) && is_so(s, unit(w[4]), station(w[1])) &&
               is_absent(s, unit(w[4]), w[6].str()) && w[7].matched == is_full(s, station(w[1]));
      });
  all.emplace_back(closer + "<S> is its home", [=](const Subject& s, auto& w) {
    return is_closest(s, w) && station(w[3]) == s.station &&
           s.state.units[*s.unit].home == s.station;
  });
  all.emplace_back(closer + "<S> is better placed for the calls expected", [=](auto& s, auto& w) {
    return is_closest(s, w) && s.looks_ahead && station(w[3]) == s.station &&
           !is_full(s, station(w[1]));
  });
  all.emplace_back(closer + "the rule ranks it lower",
                   [=](auto& s, auto& w) { return is_closest(s, w) && !s.looks_ahead; });
  all.emplace_back(closer + "has no route", [=](const Subject& s, auto& w) {
    return is_closest(s, w) &&
           !s.system.travel.has_route(s.state.units[*s.unit].position,
                                      s.system.stations[station(w[1])].location);
  });
  all.emplace_back("The <m> drive limit does not apply to its home", [](const Subject& s, auto& w) {
    return shows(w[1], s.guards.max_drive) && s.state.units[*s.unit].home == s.station;
  });
  all.emplace_back("No station within the <m> drive limit has room", [](const Subject& s, auto& w) {
    for (const StationIndex other : s.system.stations.indices()) {
      if (drive(s, other) <= s.guards.max_drive && !is_full(s, other)) return false;
    }
    return shows(w[1], s.guards.max_drive);
  });
}

void add_move_ups(std::vector<Claim>& all) {
  const auto is_left = [](const Subject& s, const std::ssub_match& id) {
    const Unit& moved = s.state.units[*s.unit];
    return moved.has_station() && moved.station == station(id) && s.station != moved.station;
  };
  all.emplace_back("<S> is left empty, with no other unit posted nearer", [=](const Subject& s,
                                                                              const Words& w) {
    const auto trip = [&](UnitIndex u) {
      return s.system.travel.free_flow(post(s, u), s.system.stations[station(w[1])].location);
    };
    return is_left(s, w[1]) && occupants(s, station(w[1])) == 0 &&
           units_that(s, [&](UnitIndex u) { return covers(s, u) && trip(u) < trip(*s.unit); }) == 0;
  });
  all.emplace_back("It moves up to back up <U>", [](auto& s, auto& w) {
    return unit(w[1]) != s.unit && covers(s, unit(w[1])) &&
           final_station(s, unit(w[1])) == s.station;
  });
  all.emplace_back(
      "It moves up to cover <S>, which has no <T> unit", [](const Subject& s, const Words& w) {
        return station(w[1]) == s.station && units_that(s, [&](UnitIndex u) {
                                               return u != s.unit && w[2] == kind(s, u) &&
                                                      final_station(s, u) == s.station;
                                             }) == 0;
      });
  all.emplace_back(
      "It moves up to be the nearest <T> unit for <n> calls an hour, against <n> at <S>",
      [=](const Subject& s, const Words& w) {
        const auto area = [&](StationIndex place) {
          return covered(s, s.system.stations[place].location, [&](UnitIndex u) {
            return u != s.unit && covers(s, u) && w[1] == kind(s, u) ? std::optional(post(s, u))
                                                                     : std::nullopt;
          });
        };
        return is_left(s, w[4]) && shows(w[2], area(*s.station)) &&
               shows(w[3], area(station(w[4])));
      });
  all.emplace_back(R"(<S> (keeps|is getting) <U> \(<T>\)<away>)", [=](auto& s, auto& w) {
    return is_absent(s, unit(w[3]), w[5].str()) && is_left(s, w[1]) &&
           (w[2] == "keeps" ? stays_at : comes_to)(s, unit(w[3]), station(w[1]));
  });
  all.emplace_back(
      R"(<S> is left empty(?:, with <U> \(<T>\) posted <m> away)?)",
      [=](const Subject& s, auto& w) {
        if (!is_left(s, w[1]) || occupants(s, station(w[1])) > 0) return false;
        return !w[2].matched ||
               (covers(s, unit(w[2])) && unit(w[2]) != s.unit &&
                shows(w[4], s.system.travel.expected(post(s, unit(w[2])),
                                                     s.system.stations[station(w[1])].location,
                                                     s.state.now)));
      });
}

// Notes the promise, which is false if the unit has been promised to another call.
bool can_promise(const Subject& s, UnitIndex u, const std::ssub_match& step,
                 const std::ssub_match& clear, const std::ssub_match& arrive) {
  const Unit& promised = s.state.units[u];
  if ((step == "clear") != promised.has_job() || (step == "end its break") != rests(s, u))
    return false;
  return s.promises.emplace(u, s.call.value()).first->second == s.call && comes_back(s, u) &&
         may_take(s, u, *s.call) && shows(clear, clears_in(s, u)) &&
         shows(arrive, arrives_after_job(s, u, *s.call));
}

void add_waits(std::vector<Claim>& all) {
  all.emplace_back("<C> waits: no unit in service may take it", [](auto& s, auto& w) {
    return call(s, w[1]) == s.call &&
           servers_that(s, [](const Subject&, UnitIndex) { return true; }) == 0;
  });
  all.emplace_back("<C> waits: no unit that may take it is free", [](auto& s, auto& w) {
    return call(s, w[1]) == s.call && servers_that(s, is_free) == 0;
  });
  all.emplace_back("<C> waits: other calls take the free units", [](auto& s, auto& w) {
    return call(s, w[1]) == s.call && servers_that(s, is_free) > 0 &&
           servers_that(s, is_spare) == 0;
  });
  all.emplace_back(
      R"(<C> waits: <U> \(<T>\), <m> away, is (?:(kept for other calls)|held back by the rule))",
      [](auto& s, auto& w) {
        return call(s, w[1]) == s.call && is_spare(s, unit(w[2])) &&
               may_take(s, unit(w[2]), *s.call) && shows(w[4], drive(s, unit(w[2]))) &&
               w[5].matched == s.looks_ahead;
      });
  all.emplace_back(R"(<C> waits for <U> \(<T>\), which should <step> in <m> and arrive in <m>)",
                   [](auto& s, auto& w) {
                     return call(s, w[1]) == s.call && can_promise(s, unit(w[2]), w[4], w[5], w[6]);
                   });
  all.emplace_back(R"(<U> \(<T>\) should <step> in <m> and arrive in <m>)",
                   [](auto& s, auto& w) { return can_promise(s, unit(w[1]), w[3], w[4], w[5]); });
  all.emplace_back(
      "No busy unit is left for it(?:: it is behind <C>(?: and <n> more)?)?",
      [](const Subject& s, const Words& w) {
        const auto is_rival = [&](CallIndex c) {
          return is_waiting(s, c) &&
                 priority_of(s.system, s.state, c) < priority_of(s.system, s.state, *s.call) &&
                 units_that(s, [&](UnitIndex u) {
                   return type_may_take(s, u, c) && type_may_take(s, u, *s.call);
                 }) > 0;
        };
        double ahead = 0;
        for (const CallIndex c : s.state.calls.indices()) ahead += is_rival(c) ? 1 : 0;
        const auto is_left = [](const Subject& t, UnitIndex u) {
          return comes_back(t, u) && t.state.units[u].status != UnitStatus::kOffDuty &&
                 !t.promises.contains(u);
        };
        if (servers_that(s, is_left) > 0) return false;
        if (!w[1].matched) return ahead == 0;
        return is_rival(call(s, w[1])) && (w[2].matched ? shows(w[2], ahead - 1) : ahead == 1);
      });
}

void add_targets(std::vector<Claim>& all) {
  all.emplace_back("<C> has waited <m>, past its <m> target", [](auto& s, auto& w) {
    return shows(w[2], waited(s, *s.call)) && shows(w[3], own_type(s).target) &&
           waited(s, *s.call) > own_type(s).target;
  });
  all.emplace_back("<C> has <m> left of its target", [](auto& s, auto& w) {
    return shows(w[2], own_type(s).target - waited(s, *s.call));
  });
  all.emplace_back(
      "<C> (?:(is set to miss)|should meet) its <m> target", [](const Subject& s, auto& w) {
        Seconds response = Seconds::infinite();
        for (const auto& [u, c] : s.promises) {
          if (c == s.call) response = waited(s, c) + arrives_after_job(s, u, c);
        }
        return shows(w[3], own_type(s).target) && w[2].matched == (response > own_type(s).target);
      });
}

std::regex pattern_of(std::string form) {
  for (const auto& [mark, group] :
       std::map<std::string, std::string>{{"<([USH])>", R"(($1\d+))"},
                                          {"<C>", R"(([CJ]\d+(?: \(\w(?:, \d of \d)?\))?))"},
                                          {"<T>", "([AB]LS)"},
                                          {"<away>", "( on its break| past its shift)?"},
                                          {"<step>", "(clear|end its break|come on duty)"},
                                          {"<m>", R"(([\d.]+) min)"},
                                          {"<n>", R"(([\d.]+))"}}) {
    form = std::regex_replace(form, std::regex(mark), group);
  }
  return std::regex(form + R"(\.)");
}

}  // namespace

Claim::Claim(std::string sentence, std::function<bool(const Subject&, const std::smatch&)> test)
    : form(std::move(sentence)), pattern(pattern_of(form)), is_true(std::move(test)) {}

const std::vector<Claim>& claims() {
  static const std::vector<Claim> kAll = [] {
    std::vector<Claim> all;
    for (const auto add : {add_arrivals, add_closer_units, add_choices_of_unit, add_hold_limits,
                           add_calls_passed_over, add_stations, add_move_ups, add_waits,
                           add_targets, add_recall_claims, add_need_claims, add_crew_claims}) {
      add(all);
    }
    return all;
  }();
  return kAll;
}

}  // namespace sortie::test
