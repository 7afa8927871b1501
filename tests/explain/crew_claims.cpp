// The sentences that only shifts and breaks give rise to.
#include "explain/claim_terms.hpp"

namespace sortie::test {
namespace {

using namespace terms;

// Each of these has one group.
constexpr const char* kShift = R"(shift (ends now|ends in [\d.]+ \w+|ended [\d.]+ \w+ ago))";
constexpr const char* kDue = R"((due now|due within [\d.]+ \w+|[\d.]+ \w+ overdue))";

// Whether words such as "ends in 20 min" or "2.5 h overdue" fit the time that is left.
bool shows_time(const std::ssub_match& words, Seconds left) {
  static const std::regex kSpan(R"(([\d.]+) (min|h)( ago| overdue)?)");
  const std::string text = words.str();
  Words w;
  if (!std::regex_search(text, w, kSpan)) return std::abs(left.value()) < kSlack.value();
  return shows(w[1], (w[3].matched ? -1 : 1) * (left / (w[2] == "h" ? kHour : kMinute)));
}
const Unit& crew(const Subject& s, std::optional<UnitIndex> u) { return s.state.units[u.value()]; }
bool shows_shift(const Subject& s, std::optional<UnitIndex> u, const std::ssub_match& words) {
  return shows_time(words, crew(s, u).duty.shift_end - s.state.now);
}
bool shows_due(const Subject& s, std::optional<UnitIndex> u, const std::ssub_match& words) {
  return shows_time(words, crew(s, u).duty.meal.value().until - s.state.now);
}
Seconds break_left(const Subject& s) {
  return crew(s, s.unit).since + crew(s, s.unit).duty.meal.value().duration - s.state.now;
}
Seconds way_home(const Subject& s, const Location& from, Seconds start) {
  const std::optional<StationIndex>& home = crew(s, s.unit).home;
  return home ? s.system.travel.expected(from, s.system.stations[*home].location, start)
              : Seconds{};
}
// If the unit went to the subject's call.
Release end_of_job(const Subject& s, UnitIndex u) {
  const auto given = std::get<DispatchOrder>(*std::ranges::find(s.orders, s.unit, unit_of));
  const DispatchOrder order{u, given.call, given.hospital};
  return expected_release(s.system, s.state, unit_after(s.system, s.state, order));
}
Seconds overtime(const Subject& s, UnitIndex u) {
  const Release end = end_of_job(s, u);
  Subject instead = s;
  instead.unit = u;
  return std::max(Seconds{},
                  end.time + way_home(instead, end.place, end.time) - crew(s, u).duty.shift_end);
}
bool has_full_home(const Subject& s, std::optional<UnitIndex> u, const std::ssub_match& home) {
  return crew(s, u).home == station(home) && is_full(s, station(home)) &&
         final_station(s, u.value()) != station(home);
}
std::size_t crews_resting(const Subject& s) {
  return units_that(s, [&](UnitIndex u) { return rests(s, u); });
}
bool shows_share(const Subject& s, const std::ssub_match& resting, const std::ssub_match& of) {
  return std::stoul(resting) == crews_resting(s) &&
         std::stoul(of) ==
             units_that(s, [&](UnitIndex u) { return crew(s, u).status != UnitStatus::kOffDuty; });
}

void add_dispatches(std::vector<Claim>& all) {
  const std::string closer = "<U> is <m> closer but ";
  all.emplace_back(closer + "is (on its break|past its shift)", [](auto& s, auto& w) {
    const UnitIndex u = unit(w[1]);
    return shows(w[2], drive(s, *s.unit) - drive(s, u)) && !sent_to(s, u) &&
           !crew(s, u).has_job() && is_absent(s, u, w[3].str());
  });
  all.emplace_back(closer + R"(goes off duty in ([\d.]+ \w+))", [](auto& s, auto& w) {
    return is_spare_and_closer(s, w) && shows_shift(s, unit(w[1]), w[3]) &&
           crew(s, unit(w[1])).duty.shift_end < crew(s, s.unit).duty.shift_end;
  });
  all.emplace_back(closer + R"(would work ([\d.]+ \w+) more overtime)", [](auto& s, auto& w) {
    return s.looks_ahead && is_spare_and_closer(s, w) &&
           shows_time(w[3], overtime(s, unit(w[1])) - overtime(s, *s.unit));
  });
  all.emplace_back(closer + "begins its break", [](auto& s, auto& w) {
    return is_spare_and_closer(s, w) && rests(s, unit(w[1]));
  });
  all.emplace_back(closer + "is owed a break, " + kDue, [](auto& s, auto& w) {
    return s.looks_ahead && is_spare_and_closer(s, w) && shows_due(s, unit(w[1]), w[3]);
  });
  all.emplace_back("This interrupts <U>'s break, with <m> left", [](auto& s, auto& w) {
    return unit(w[1]) == s.unit && crew(s, s.unit).is_resting() && shows(w[2], break_left(s));
  });
  all.emplace_back("<U>'s break has run its time", [](auto& s, auto& w) {
    return unit(w[1]) == s.unit && crew(s, s.unit).is_resting() && break_left(s) < kSlack;
  });
  all.emplace_back(std::string("<U>'s break is ") + kDue + ", and must wait for this job",
                   [](const Subject& s, auto& w) {
                     return unit(w[1]) == s.unit && shows_due(s, s.unit, w[2]) &&
                            end_of_job(s, unit(w[1])).time >
                                crew(s, s.unit).duty.meal.value().until;
                   });
  all.emplace_back(std::string("<U>'s ") + kShift + R"(, so expect ([\d.]+ \w+) of overtime)",
                   [](const Subject& s, auto& w) {
                     return unit(w[1]) == s.unit && shows_shift(s, s.unit, w[2]) &&
                            shows_time(w[3], overtime(s, unit(w[1])));
                   });
}

void add_ways_home(std::vector<Claim>& all) {
  all.emplace_back(std::string("That is its home, and its ") + kShift, [](auto& s, auto& w) {
    return crew(s, s.unit).home == s.station && shows_shift(s, s.unit, w[1]);
  });
  all.emplace_back(
      std::string("<S> is <m> closer but <S> is (nearer )?its home, and its ") + kShift,
      [](const Subject& s, auto& w) {
        const auto way = [&](const std::ssub_match& id) {
          return way_home(s, s.system.stations[station(id)].location, s.state.now);
        };
        return shows(w[2], drive(s, s.station.value()) - drive(s, station(w[1]))) &&
               station(w[3]) == s.station && way(w[3]) < way(w[1]) &&
               w[4].matched == (crew(s, s.unit).home != s.station) && shows_shift(s, s.unit, w[5]);
      });
  all.emplace_back(std::string("(?:Its|<U>'s) ") + kShift + ", but its home, <S>, is full",
                   [](const Subject& s, auto& w) {
                     const UnitIndex u = w[1].matched ? unit(w[1]) : s.unit.value();
                     return shows_shift(s, u, w[2]) && has_full_home(s, u, w[3]);
                   });
  all.emplace_back(std::string("It needs a station for its break, which is ") + kDue,
                   [](auto& s, auto& w) { return shows_due(s, s.unit, w[1]); });
  all.emplace_back("It makes room for <U>, which must be home to end its shift",
                   [](auto& s, auto& w) {
                     const Unit& owner = crew(s, unit(w[1]));
                     return owner.duty.ends() && owner.home == crew(s, s.unit).station &&
                            final_station(s, unit(w[1])) == owner.home;
                   });
  all.emplace_back("It moves up to stand in for <U>, which is (on its break|past its shift)",
                   [](auto& s, auto& w) {
                     return final_station(s, unit(w[1])) == s.station &&
                            is_absent(s, unit(w[1]), w[2].str());
                   });
}

void add_breaks(std::vector<Claim>& all) {
  all.emplace_back(R"(<U> \(<T>\) rests at <S> for <m>)", [](const Subject& s, auto& w) {
    return unit(w[1]) == s.unit && rests(s, unit(w[1])) &&
           crew(s, s.unit).station == station(w[3]) &&
           shows(w[4], crew(s, s.unit).duty.meal.value().duration);
  });
  all.emplace_back(std::string("Its break is ") + kDue,
                   [](auto& s, auto& w) { return shows_due(s, s.unit, w[1]); });
  all.emplace_back("No free unit is left to cover", [](const Subject& s, auto&) {
    return units_that(s, [&](UnitIndex u) {
             return covers(s, u) && s.system.travel.has_route(post(s, u), post(s, s.unit.value()));
           }) == 0;
  });
  all.emplace_back(R"(<U> \(<T>\) covers from (?:the same station|<m> away))", [](const Subject& s,
                                                                                  const Words& w) {
    const auto trip = [&](UnitIndex u) {
      return s.system.travel.expected(post(s, u), post(s, s.unit.value()), s.state.now);
    };
    const UnitIndex cover = unit(w[1]);
    const auto is_nearer = [&](UnitIndex u) { return covers(s, u) && trip(u) < trip(cover); };
    return covers(s, cover) && units_that(s, is_nearer) == 0 &&
           (w[3].matched ? shows(w[3], trip(cover))
                         : final_station(s, cover) == crew(s, s.unit).station);
  });
  all.emplace_back("In all, <n> of <n> crews? on duty (?:is|are) resting",
                   [](auto& s, auto& w) { return shows_share(s, w[1], w[2]); });
}

void add_breaks_put_off(std::vector<Claim>& all) {
  const std::string owed = std::string("<U> is owed a break, ") + kDue + ", but ";
  const auto is_owed = [](const Subject& s, const Words& w) {
    const Unit& owed_one = crew(s, unit(w[1]));
    return covers(s, unit(w[1])) && owed_one.duty.meal.value().from <= s.state.now &&
           shows_due(s, unit(w[1]), w[2]);
  };
  all.emplace_back(owed + "too little of its shift is left", [=](Subject s, auto& w) {
    s.unit = unit(w[1]);
    const Unit& own = crew(s, s.unit);
    return is_owed(s, w) &&
           own.duty.shift_end - s.state.now <
               own.duty.meal.value().duration + way_home(s, own.position, s.state.now);
  });
  all.emplace_back(owed + "at most <n> crews? may rest at once", [=](const Subject& s, auto& w) {
    return is_owed(s, w) && s.system.crews.max_on_break == std::stoul(w[3]) &&
           crews_resting(s) >= std::stoul(w[3]);
  });
  all.emplace_back(owed + "<n> of <n> crews? on duty (?:is|are) resting",
                   [=](auto& s, auto& w) { return is_owed(s, w) && shows_share(s, w[3], w[4]); });
  all.emplace_back(owed + "it is (?:(kept for cover)|left on call)", [=](auto& s, auto& w) {
    return is_owed(s, w) && w[3].matched == s.looks_ahead;
  });
}

void add_waits_for_crews(std::vector<Claim>& all) {
  const std::string spare = R"(<C> waits: <U> \(<T>\), <m> away, )";
  const auto is_spare_for_call = [](const Subject& s, const Words& w) {
    return call(s, w[1]) == s.call && is_spare(s, unit(w[2])) &&
           may_take(s, unit(w[2]), s.call.value()) && shows(w[4], drive(s, unit(w[2])));
  };
  all.emplace_back(spare + "begins its break", [=](auto& s, auto& w) {
    return is_spare_for_call(s, w) && rests(s, unit(w[2]));
  });
  all.emplace_back(spare + R"(goes off duty in ([\d.]+ min))", [=](auto& s, auto& w) {
    return is_spare_for_call(s, w) && shows_shift(s, unit(w[2]), w[5]);
  });
  all.emplace_back("<U>, <m> away, is left on its break", [](auto& s, auto& w) {
    return is_absent(s, unit(w[1]), "on its break") && own_type(s).interrupts_break &&
           may_take(s, unit(w[1]), *s.call) && shows(w[2], drive(s, unit(w[1])));
  });
  all.emplace_back("<U> is past its shift", [](auto& s, auto& w) {
    return is_past_shift(s, unit(w[1])) && may_take(s, unit(w[1]), *s.call);
  });
  all.emplace_back("<U> should clear only after its shift ends", [](auto& s, auto& w) {
    const UnitIndex u = unit(w[1]);
    return crew(s, u).has_job() && may_take(s, u, *s.call) &&
           release(s, u).time >= crew(s, u).duty.shift_end;
  });
}

}  // namespace

void add_crew_claims(std::vector<Claim>& all) {
  for (const auto add :
       {add_dispatches, add_ways_home, add_breaks, add_breaks_put_off, add_waits_for_crews})
    add(all);
}

}  // namespace sortie::test
