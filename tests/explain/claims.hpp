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
  const State& state;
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

  // <U>, <C>, <S> and <H> stand for ids, <T> for a unit type, <m> for minutes and <n> for a number.
  // Each is a group.
  std::string form;
  std::regex pattern;
  std::function<bool(const Subject&, const std::smatch&)> is_true;
};

const std::vector<Claim>& claims();

}  // namespace sortie::test
