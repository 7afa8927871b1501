// The sentences about diversions and swaps, made or not.
#include "explain/claim_terms.hpp"

namespace sortie::test {
namespace {

using namespace terms;

const Call& job_of(const Subject& s, UnitIndex u) { return s.state.units[u].job.call.value(); }
bool has_route(const Subject& s, UnitIndex u) {
  return s.system.travel.has_route(s.state.units[u].position,
                                   s.state.calls[s.call.value()].location);
}
bool is_on_way(const Subject& s, UnitIndex u, const std::ssub_match& label) {
  return s.state.units[u].status == UnitStatus::kToScene && names(s, label.str(), job_of(s, u));
}
std::optional<UnitIndex> replaced(const Subject& s) {
  for (const UnitIndex u : s.state.units.indices()) {
    if (u != s.unit && !is_diverted(s, u) && has_left(s, u, s.call.value())) return u;
  }
  return std::nullopt;
}
bool is_left_free(const Subject& s, UnitIndex u) {
  return is_free(s, u) && may_take(s, u, s.call.value());
}

bool fits_worse(const Subject& s, UnitIndex u) {
  return mismatch(s, u, s.call.value()) > mismatch(s, s.unit.value(), s.call.value());
}

void add_diversions(std::vector<Claim>& all) {
  all.emplace_back(
      R"(<U> \(<T>\) turns from <C> to <C>(?: and arrives in <m>|, but no route is known))",
      [](const Subject& s, const Words& w) {
        const UnitIndex u = unit(w[1]);
        return u == s.unit && is_diverted(s, u) && names(s, w[3].str(), job_of(s, u)) &&
               call(s, w[4]) == s.call &&
               (w[5].matched ? shows(w[5], drive(s, u)) : !has_route(s, u));
      });
  all.emplace_back("It is <m> closer than <U>, the nearest free unit(?:, which is <T>)?",
                   [](const Subject& s, auto& w) {
                     const Seconds rival = drive(s, unit(w[2]));
                     return is_left_free(s, unit(w[2])) &&
                            w[3].matched == fits_worse(s, unit(w[2])) &&
                            shows(w[1], rival - drive(s, s.unit.value())) &&
                            units_that(s, [&](UnitIndex u) {
                              return is_left_free(s, u) && drive(s, u) < rival;
                            }) == 0;
                   });
  all.emplace_back("<U> is as near but is <T>", [](const Subject& s, auto& w) {
    const UnitIndex u = unit(w[1]);
    return is_left_free(s, u) && w[2] == kind(s, u) && fits_worse(s, u) &&
           drive(s, u) < drive(s, s.unit.value()) + kSlack;
  });
  all.emplace_back("No free unit is left for <C>", [](auto& s, auto& w) {
    return call(s, w[1]) == s.call && servers_that(s, is_free) == 0;
  });
  all.emplace_back("No free unit has a route there", [](const Subject& s, auto&) {
    return units_that(s, [&](UnitIndex u) { return is_left_free(s, u) && has_route(s, u); }) == 0;
  });
  all.emplace_back("No free unit is nearer", [](auto& s, auto&) { return is_nearest(s); });
  all.emplace_back(
      "<C> loses <U> to <C>(?:, so help comes <m> later)?", [](const Subject& s, auto& w) {
        const UnitIndex lost = unit(w[2]);
        return call(s, w[1]) == s.call && has_left(s, lost, s.call.value()) &&
               is_diverted(s, lost) && sent_to(s, lost) == call(s, w[3]) &&
               (!w[4].matched || shows(w[4], drive(s, s.unit.value()) - drive(s, lost)));
      });
}

void add_swaps(std::vector<Claim>& all) {
  all.emplace_back(R"(<U> \(<T>\)(?:, relieved of [^.]+ by U\d+,)? takes over <C> from <U>)"
                   "(?: and arrives in <m>(?:, <m> sooner)?|, but no route is known)",
                   [](const Subject& s, const Words& w) {
                     const UnitIndex u = unit(w[1]);
                     return u == s.unit && tells_of_relief(s, w.str()) && call(s, w[3]) == s.call &&
                            replaced(s) == unit(w[4]) &&
                            (w[5].matched ? shows(w[5], drive(s, u)) : !has_route(s, u)) &&
                            (!w[6].matched || shows(w[6], drive(s, unit(w[4])) - drive(s, u)));
                   });
  all.emplace_back(R"(<U> is <T>, which may not take type (\w))", [](const Subject& s, auto& w) {
    return replaced(s) == unit(w[1]) && w[2] == kind(s, unit(w[1])) && w[3] == own_type(s).id &&
           !type_may_take(s, unit(w[1]), s.call.value());
  });
  all.emplace_back("<U> has no route there", [](auto& s, auto& w) {
    return replaced(s) == unit(w[1]) && !has_route(s, unit(w[1]));
  });
  all.emplace_back("It may not stay free when it is that much nearer to an urgent call",
                   [](const Subject& s, auto&) {
                     const CallIndex c = s.call.value();
                     return is_urgent(s, c) && suits(s, s.unit.value(), c) &&
                            drive(s, replaced(s).value()) - drive(s, s.unit.value()) >
                                s.guards.of(s.state.calls[c].type).max_detour;
                   });
  all.emplace_back("<U> is <m> closer but is left free",
                   [](auto& s, auto& w) { return is_spare_and_closer(s, w) && replaced(s); });
}

// Whether the call's own unit or a spare one costs no more than this one would with the least gain.
bool has_close_rival(const Subject& s, UnitIndex passing) {
  const auto cost = [&](UnitIndex u, Seconds handicap) {
    return own_type(s).cost(s.state.units[u].type, drive(s, u) + handicap);
  };
  return units_that(s, [&](UnitIndex u) {
           return (is_spare(s, u) || u == s.unit) && may_take(s, u, s.call.value()) &&
                  cost(u, {}) <= cost(passing, s.system.diversion.value().min_gain);
         }) > 0;
}

void add_recalls_not_made(std::vector<Claim>& all) {
  all.emplace_back(
      "<U>, on its way to <C>, is <m> away but (?:(that call must keep its unit)|(gains too little "
      "over a free unit)|(turning it should cost more in all)|the rule lets it go on)",
      [](const Subject& s, const Words& w) {
        const UnitIndex u = unit(w[1]);
        if (!is_on_way(s, u, w[2]) || !may_take(s, u, s.call.value()) ||
            !shows(w[3], drive(s, u)) ||
            s.system.call_types[job_of(s, u).type].weight() >= own_type(s).weight() ||
            w[4].matched != job_of(s, u).keeps_unit)
          return false;
        if (w[4].matched) return true;
        return has_close_rival(s, u) ? w[5].matched
                                     : !w[5].matched && w[6].matched == s.looks_ahead;
      });
  all.emplace_back(
      "<U> could reach <C> <m> before <U>, but (?:(that call must keep its unit)|(a swap should "
      "cost more in all)|(the rule makes no swap)|no swap is made)",
      [](const Subject& s, const Words& w) {
        if (!is_free(s, unit(w[1])) || !is_on_way(s, unit(w[4]), w[2])) return false;
        const Call& served = job_of(s, unit(w[4]));
        const auto arrival = [&](const std::ssub_match& id) {
          return expected_arrival(s.system, s.state.units[unit(id)], served, s.state.now);
        };
        return may_serve(s.system, s.state.units[unit(w[1])], served) &&
               shows(w[3], arrival(w[4]) - arrival(w[1])) && w[5].matched == served.keeps_unit &&
               (!w[6].matched || s.looks_ahead) && (!w[7].matched || !s.looks_ahead);
      });
}

}  // namespace

bool tells_of_relief(const Subject& s, const std::string& sentence) {
  static const std::regex kRelief(R"(relieved of (.+) by (U\d+),)");
  const std::optional<DispatchOrder> swap = recall_of(s, s.unit.value());
  Words w;
  if (!std::regex_search(sentence, w, kRelief)) return !swap;
  return swap && swap->unit == unit(w[2]) && swap->call == call(s, w[1]);
}

void add_recall_claims(std::vector<Claim>& all) {
  for (const auto add : {add_diversions, add_swaps, add_recalls_not_made}) add(all);
}

}  // namespace sortie::test
