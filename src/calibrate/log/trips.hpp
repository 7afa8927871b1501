#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "calibrate/log/logged_units.hpp"

namespace sortie::calibrate {

// The moments of a unit's job that a log may give, in their order.
enum class Milestone : std::uint8_t {
  kDispatched,
  kEnRoute,
  kOnScene,
  kLeftScene,
  kAtHospital,
  kClear
};
inline constexpr std::size_t kMilestones = 6;
// As the summary has them. The flags have hyphens.
inline constexpr std::array<std::string_view, kMilestones> kMilestoneNames{
    "dispatched", "en_route", "on_scene", "left_scene", "at_hospital", "clear"};

// One unit's part in one call. It is packed, because a log holds millions.
struct Trip {
  static constexpr std::uint16_t kNone = UINT16_MAX;

  std::uint32_t call = 0;  // Its place in CallLog::calls.
  // Places in the lists of LoggedTrips and in LoggedUnits::types, or kNone.
  std::uint16_t unit = kNone;
  std::uint16_t unit_type = kNone;
  std::uint16_t base = kNone;
  std::uint16_t hospital = kNone;
  std::array<std::int16_t, kMilestones> seconds{-1, -1, -1, -1, -1, -1};

  // Whole seconds after the call came. Negative if unknown, earlier, or over nine hours later.
  [[nodiscard]] float after_call_s(Milestone milestone) const {
    return seconds[static_cast<std::size_t>(milestone)];
  }
  void set(Milestone milestone, double after_call_s);
  // Makes it a trip to a call that came so much earlier than its own row says.
  void join(std::uint32_t other_call, Seconds earlier);

  friend auto operator<=>(const Trip&, const Trip&) = default;
};

// A station or hospital as a log gives it: by name, by position or by both.
struct LoggedPlace {
  std::string name;
  std::optional<Location> location;
};

// It is empty unless LogOptions::keeps_trips is set and the log has a status time.
struct LoggedTrips {
  static constexpr std::size_t kMostNames = 20'000;  // Of each list. Any more are kNone.

  std::vector<Trip> all;  // In order of call, and without repeats.
  std::vector<std::string> units;
  std::vector<LoggedPlace> bases;
  std::vector<LoggedPlace> hospitals;

  // After calls have been removed or reordered: points each trip at its call again, and drops the
  // trips of those that are gone.
  void follow(std::span<ObservedCall> calls);
};

}  // namespace sortie::calibrate
