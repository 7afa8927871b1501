#pragma once

#include <optional>
#include <span>
#include <string>

#include "text/field.hpp"
#include "text/time_zone.hpp"

namespace sortie::formats {

// Throws unless the field is an ISO 8601 date and time.
Timestamp read_timestamp(const Field& field);

// "7.5 min", "3.0 hours" or "10 days".
std::string span_text(Seconds span);

// Places the times of one state on the system's clock.
class StateClock {
 public:
  // The state's `other_times` tell which is meant if its `time` is in an hour that comes twice.
  StateClock(const Timestamp& time, std::span<const Timestamp> other_times,
             std::optional<TimeZone> zone);

  // The state's time on the clock that demand and traffic follow.
  [[nodiscard]] Timestamp local_time() const { return on_wall(now_); }
  [[nodiscard]] Timestamp on_wall(const Timestamp& time) const {
    return zone_ ? zone_->local(time) : time;
  }

  // Why that, or the ages, may be hours out, for a system at this longitude.
  [[nodiscard]] std::vector<std::string> doubts(double longitude) const;

  struct Age {
    Seconds span;                      // Never negative.
    std::optional<std::string> doubt;  // What is wrong with the time, and what is assumed.
  };
  // How long before the state's time a moment truly was.
  [[nodiscard]] Age age_of(const Timestamp& moment) const;
  // How long after it a planned moment truly is, or before it if that is negative. Of a time that
  // the clocks repeat, the first that is still to come is meant.
  [[nodiscard]] Seconds time_until(const Timestamp& moment) const;
  // The same, but the first of the two is meant even if it is past.
  [[nodiscard]] Seconds time_until_first(const Timestamp& moment) const;
  // Whether the moment has an offset that nothing relates to the state's time.
  [[nodiscard]] bool is_on_other_clock(const Timestamp& moment) const {
    return moment.utc_offset && !now_.utc_offset;
  }

 private:
  [[nodiscard]] Seconds elapsed(const Timestamp& now, const Timestamp& moment) const;
  [[nodiscard]] bool may_have_gone_back(const Timestamp& moment, Seconds ahead) const;

  std::optional<TimeZone> zone_;
  Timestamp now_;  // With a zone, it has an offset.
  bool is_skipped_ = false;
  bool is_mixed_ = false;  // There is no zone, and only some times have an offset.
};

}  // namespace sortie::formats
