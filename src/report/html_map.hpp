#pragma once

#include "io/json.hpp"
#include "model/system.hpp"
#include "study/portrait.hpp"

namespace sortie::report {

// The places of a system, and what happened there, as the report's scripts read them. Positions
// are kilometres east and north on a flat map.
class MapWriter {
 public:
  explicit MapWriter(const System& system);

  [[nodiscard]] io::Json places() const;
  [[nodiscard]] io::Json portrait(const Portrait& portrait) const;

 private:
  [[nodiscard]] io::Json place(const std::string& id, const Location& location) const;
  void push_position(io::Json& array, const Location& location) const;
  [[nodiscard]] io::Json replay(const Replay& replay) const;

  const System& system_;
  FlatMap map_;
};

}  // namespace sortie::report
