#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "engine/loaded_system.hpp"
#include "model/state.hpp"
#include "text/json.hpp"
#include "text/timestamp.hpp"

namespace sortie::shadow {

// A logged state and its decision. The system may change from one to the next, so only ids and
// places carry over.
struct Snapshot {
  std::shared_ptr<const engine::LoadedSystem> loaded;
  State state;
  Timestamp time;
  Json decision;
  std::string log;
  std::size_t line = 0;

  [[nodiscard]] const System& system() const { return loaded->model; }
  // Null if it is not in service.
  [[nodiscard]] const Unit* unit(std::string_view id) const;
  [[nodiscard]] const std::vector<Json>& orders() const {
    return decision.member("orders").items();
  }
  // Whether the unit has had a whole job since the earlier state, in which it had none.
  [[nodiscard]] bool has_cleared_since(const Snapshot& earlier, const Unit& unit) const;
};

// Whether the unit has a job, and it is at this place.
bool works_at(const Unit* unit, const Location& scene);

// One order of a logged decision, or its silence about a waiting call.
struct Advice {
  std::shared_ptr<const Snapshot> given;
  const Json* order = nullptr;  // In that snapshot.

  // A field of the order. Empty if it has none.
  [[nodiscard]] std::string_view field(std::string_view name) const;
  [[nodiscard]] bool dispatches() const { return field("action") == "dispatch"; }
  [[nodiscard]] Seconds age_at(const Snapshot& later) const {
    return later.time.since(given->time);
  }
  // "Send U4 to C17". There must be an order.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::string reason() const;
};

// A dispatcher who acts on advice just after it has changed has still followed it. This keeps, for
// one call or unit, the latest advice and any that it replaced within the time allowed for acting.
class RecentAdvice {
 public:
  void add(Advice advice, Seconds grace);
  [[nodiscard]] const Advice& latest() const { return all_.back(); }
  // The latest whose field has this value, or null.
  [[nodiscard]] const Advice* naming(std::string_view field, std::string_view id) const;

 private:
  std::vector<Advice> all_;
};

}  // namespace sortie::shadow
