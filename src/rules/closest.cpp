#include "rules/dispatchers.hpp"
#include "rules/sequential.hpp"

namespace sortie {
namespace {

class Closest final : public SequentialDispatcher {
  UnitIndex select(Round& round, CallIndex call, Candidates candidates) override {
    return nearest_candidate(round, call, candidates);
  }
};

}  // namespace

std::unique_ptr<Dispatcher> make_closest(const System& /*system*/, const RuleOptions& /*options*/) {
  return std::make_unique<Closest>();
}

}  // namespace sortie
