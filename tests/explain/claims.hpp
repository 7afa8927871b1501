#pragma once

#include <functional>
#include <map>
#include <regex>
#include <string>
#include <vector>

#include "model/decision.hpp"
#include "model/guards.hpp"

// Every sentence that a reason may have, and what makes it true. None of it uses src/explain.
namespace sortie::test {

// A decision, and the order or the waiting call that a reason is about.
struct Subject {
  const System& system;
  const State& state;  // With the recalls made.
  const std::vector<Order>& orders;
  const Guards& guards;
  bool looks_ahead = false;
  std::map<UnitIndex, CallIndex>& promises;  // Those that the decision's sentences have made.
  std::optional<UnitIndex> unit;
  std::optional<CallIndex> call;
  std::optional<StationIndex> station;
};

struct Claim {
  Claim(std::string sentence, std::function<bool(const Subject&, const std::smatch&)> test);

  // <U>, <S> and <H> stand for ids, <C> for a call or a need, <T> for a unit type, <m> for minutes
  // and <n> for a number. <away> is why a unit takes no calls, if so, and <step> is how a promised
  // one comes free. Each is a group.
  std::string form;
  std::regex pattern;
  std::function<bool(const Subject&, const std::smatch&)> is_true;
};

const std::vector<Claim>& claims();

// The parts of those that are about diversions and swaps, the needs of a call, and crews.
void add_recall_claims(std::vector<Claim>& all);
void add_need_claims(std::vector<Claim>& all);
void add_crew_claims(std::vector<Claim>& all);

// Whether the sentence says who relieves the subject's unit of which call, just if that happens.
bool tells_of_relief(const Subject& s, const std::string& sentence);

}  // namespace sortie::test
