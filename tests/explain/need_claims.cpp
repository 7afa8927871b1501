// The sentences that only a call with several needs gives rise to.
#include "explain/claim_terms.hpp"

namespace sortie::test {
namespace {

using namespace terms;

bool is_kept_for_transport(const Subject& s, UnitIndex u) {
  const CallIndex own = s.call.value();
  bool is_wanted = false;
  for (const CallIndex c : s.state.calls.indices()) {
    is_wanted = is_wanted || (s.state.calls[c].id == s.state.calls[own].id && is_waiting(s, c) &&
                              type_of(s, c).transports() && may_take(s, u, c));
  }
  return is_wanted && is_spare(s, u) && !own_type(s).transports() && !suits(s, u, own);
}

void add_units_used(std::vector<Claim>& all) {
  const std::string used = "<C> waits: <U> (fills|has filled) another of its needs, and ";
  const auto is_used = [](const Subject& s, const Words& w) {
    const auto is_so = w[3] == "fills" ? goes_to_other_need : attended;
    return call(s, w[1]) == s.call && is_so(s, unit(w[2]), s.call.value());
  };
  all.emplace_back(used + "no other unit in service may take it", [=](auto& s, auto& w) {
    return is_used(s, w) && servers_that(s, [](const Subject&, UnitIndex) { return true; }) == 0;
  });
  all.emplace_back(used + "no other unit that may take it is free", [=](auto& s, auto& w) {
    return is_used(s, w) && servers_that(s, is_free) == 0;
  });
  all.emplace_back(used + "other calls take the other free units", [=](auto& s, auto& w) {
    return is_used(s, w) && servers_that(s, is_free) > 0 && servers_that(s, is_spare) == 0;
  });
  all.emplace_back("<U> is <m> closer but has filled another need of this call",
                   [](const Subject& s, auto& w) {
                     return is_closer(s, w) && attended(s, unit(w[1]), s.call.value());
                   });
  all.emplace_back(
      "(?:No <T> unit is free|Every free <T> unit goes to another call), apart from any used for "
      "its other needs",
      [](const Subject& s, const Words& w) {
        const auto count = [&](bool (*test)(const Subject&, UnitIndex)) {
          return units_that(s, [&](UnitIndex u) {
            return kind(s, u) == w[w[1].matched ? 1 : 2] && may_take(s, u, s.call.value()) &&
                   test(s, u);
          });
        };
        return count(is_spare) == 0 && w[1].matched == (count(is_free) == 0);
      });
}

void add_transport(std::vector<Claim>& all) {
  all.emplace_back("<U> is <m> closer but is kept to transport the patient", [](auto& s, auto& w) {
    return is_closer(s, w) && is_kept_for_transport(s, unit(w[1]));
  });
  all.emplace_back(R"(<C> waits: <U> \(<T>\), <m> away, is kept to transport the patient)",
                   [](auto& s, auto& w) {
                     return call(s, w[1]) == s.call && shows(w[4], drive(s, unit(w[2]))) &&
                            is_kept_for_transport(s, unit(w[2]));
                   });
  all.emplace_back(R"(<U> must stay with (C\d+), which has no unit to transport the patient)",
                   [](const Subject& s, auto& w) {
                     return is_detained(s, unit(w[1])) && may_take(s, unit(w[1]), s.call.value()) &&
                            w[2] == s.state.units[unit(w[1])].job.call.value().id;
                   });
}

}  // namespace

void add_need_claims(std::vector<Claim>& all) {
  add_units_used(all);
  add_transport(all);
}

}  // namespace sortie::test
