#include "render/calibration_verdict.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "explain/wording.hpp"
#include "render/calibration_responses.hpp"
#include "text/text.hpp"

namespace sortie::render {
namespace {

using calibrate::Basis;
using Agreement = CalibrationVerdict::Level;

constexpr double kCloseGap = 0.1;
constexpr double kRoughGap = 0.25;
constexpr double kCloseGapOfType = 0.15;
constexpr std::size_t kFewestToTrust = 200;

double mean_gap(const ResponsePair& pair) {
  return pair.simulated.whole.mean() / pair.logged.whole.mean() - 1;
}

double tail_gap(const ResponsePair& pair) {
  return pair.simulated.quantile(0.9) / pair.logged.quantile(0.9) - 1;
}

// Whether the means differ by over this share, even allowing for chance in the log.
bool surely_differs(const ResponsePair& pair, double share) {
  const calibrate::Moments& logged = pair.logged.whole;
  if (!logged.is_enough() || pair.simulated.whole.count == 0) return false;
  const double chance = logged.deviation() / logged.mean() / std::sqrt(logged.count);
  return std::abs(mean_gap(pair)) > share + 2 * chance;
}

std::string first_few(const std::vector<std::string>& names) {
  const std::size_t shown = std::min<std::size_t>(names.size(), 5);
  return fmt::format("{}{}", fmt::join(std::span(names).first(shown), ", "),
                     shown < names.size() ? fmt::format(" and {} more", names.size() - shown) : "");
}

class Diagnosis {
 public:
  explicit Diagnosis(const Calibrated& calibrated)
      : calibrated_(calibrated), fit_(calibrated.responses.fit) {}

  CalibrationVerdict unchecked() && {
    verdict_.headline = "The model has not been checked against the log.";
    const auto has_arrival = [](const calibrate::Trip& trip) {
      return trip.after_call_s(calibrate::Milestone::kOnScene) > 0;
    };
    const std::optional<System>& system = calibrated_.responses.system;
    if (std::ranges::none_of(calibrated_.log.trips.all, has_arrival)) {
      verdict_.evidence = "The log does not say when units reached the scene.";
      advise("no_response_times",
             "Export the times of dispatch, en route, on scene and clear, and the unit's id. If "
             "they are there, name them with --on-scene and the like.");
    } else if (!system) {
      verdict_.evidence = "The system cannot be simulated yet.";
      advise("incomplete", "Supply what is still missing, and calibrate again.");
    } else if (system->fleet.empty()) {
      verdict_.evidence = "The system has no units to simulate.";
      advise("incomplete", "Give the system a fleet.");
    } else {
      verdict_.evidence =
          fmt::format("Under {} calls have an ambulance's time on scene.", LogCheck::kFewestCalls);
      advise("few_calls", "Give a longer log.");
    }
    return std::move(verdict_);
  }

  CalibrationVerdict judge(const LogCheck& check) && {
    note_guesses();
    if (check.is_overloaded) {
      verdict_.level = Agreement::kFar;
      verdict_.evidence = "Its fleet cannot keep up with the log's calls, which queue without end.";
      advise("too_few_units", "The model has too few units. " + fleet_cure());
    } else {
      compare(check);
    }
    if (check.all.logged.sorted.size() < kFewestToTrust)
      doubt("few_calls", "So few calls leave much to chance. Give a longer log.");
    if (verdict_.level == Agreement::kClose && is_in_doubt_) {
      verdict_.level = Agreement::kRough;
      verdict_.headline = "The model matches the log overall, but is only a rough guide.";
    } else {
      constexpr std::array kHeadlines{"The model is close enough to the log to trust.",
                                      "The model is only a rough guide.",
                                      "The model does not match the log. Do not rely on it yet."};
      verdict_.headline = kHeadlines.at(static_cast<std::size_t>(verdict_.level));
    }
    return std::move(verdict_);
  }

 private:
  void advise(std::string_view cause, std::string text) {
    verdict_.advice.push_back({cause, std::move(text)});
  }
  // For what makes agreement worth less.
  void doubt(std::string_view cause, std::string text) {
    is_in_doubt_ = true;
    advise(cause, std::move(text));
  }

  [[nodiscard]] std::string fleet_cure() const {
    return calibrated_.is_refit ? "Correct fleet in the system, or give the shifts with --roster."
                                : "Give the real fleet with --units, and its shifts with --roster "
                                  "or --shifts infer.";
  }

  [[nodiscard]] std::string tuning_remark() const {
    constexpr double kFarFold = 1.3;
    double most = 0;
    for (const calibrate::TypeFit& type : fit_.types) {
      if (type.is_ambulance && type.pace_basis == Basis::kTuned) most = std::max(most, type.tuning);
    }
    if (most == 0) return {};
    return " Speeds are tuned to the log's mean instead, so agreement there proves little." +
           (most < kFarFold ? ""
                            : fmt::format(" That took a cut of up to {:.0f}%, so they are not real "
                                          "speeds: units come from farther away than in the model.",
                                          100 - 100 / most));
  }

  void compare(const LogCheck& check) {
    const auto& [logged, simulated] = check.all;
    verdict_.evidence = fmt::format(
        "On the same {} calls, usual practice in the model brings an ambulance in {} on average, "
        "against {} in the log ({:+.0f}%). Nine in ten come within {}, against {} ({:+.0f}%).",
        explain::grouped(logged.whole.count), minutes_to_a_tenth(simulated.whole.mean()),
        minutes_to_a_tenth(logged.whole.mean()), std::round(100 * mean_gap(check.all)) + 0.0,
        minutes_to_a_tenth(simulated.quantile(0.9)), minutes_to_a_tenth(logged.quantile(0.9)),
        std::round(100 * tail_gap(check.all)) + 0.0);
    const double gap = std::max(std::abs(mean_gap(check.all)), std::abs(tail_gap(check.all)));
    verdict_.level = gap <= kCloseGap   ? Agreement::kClose
                     : gap <= kRoughGap ? Agreement::kRough
                                        : Agreement::kFar;
    const bool is_fleet_off = compare_fleets(check);
    if (verdict_.level != Agreement::kClose) {
      explain_gap(check, is_fleet_off);
      compare_jobs(check.all);
    }
    if (std::abs(mean_gap(check.all)) <= kCloseGap) {
      compare_types(check);
      compare_hours(check);
    }
  }

  bool compare_fleets(const LogCheck& check) {
    constexpr double kFold = 1.2;
    if (check.logged_ambulances == 0) return false;
    if (mean_gap(check.all) < 0 && verdict_.level != Agreement::kClose &&
        !check.unlogged_units.empty()) {
      advise("too_many_units",
             fmt::format("The model has too many units: the log never names {}. {}",
                         first_few(check.unlogged_units), fleet_cure()));
      return true;
    }
    const double ratio = check.simulated_ambulances / check.logged_ambulances;
    if (ratio < kFold && ratio > 1 / kFold) return false;
    // Where responses agree, the count may differ only in who is picked.
    if (verdict_.level == Agreement::kClose) return true;
    advise(
        ratio < 1 ? "too_few_units" : "too_many_units",
        fmt::format("The model has too {} units: {:.1f} different ambulances take calls in {:.0f} "
                    "hours, against {:.1f} in the log. {}",
                    ratio < 1 ? "few" : "many", check.simulated_ambulances,
                    LogCheck::kSpell / kHour, check.logged_ambulances, fleet_cure()));
    return true;
  }

  // Splits the gap into the time until a unit is sent, and its way to the scene.
  void explain_gap(const LogCheck& check, bool is_fleet_off) {
    const auto& [logged, simulated] = check.all;
    const double telling = logged.whole.mean() * kCloseGap / 2;
    const std::size_t before = verdict_.advice.size();
    if (2 * logged.on_way.count > logged.whole.count) {
      if (std::abs(simulated.until_sent.mean() - logged.until_sent.mean()) > telling)
        explain_wait(check, is_fleet_off);
      if (std::abs(simulated.on_way.mean() - logged.on_way.mean()) > telling)
        explain_way(check.all, is_fleet_off);
    } else if (std::abs(mean_gap(check.all)) > kCloseGap) {
      if (!is_fleet_off && mean_gap(check.all) > 0 && check.waited_share > kCloseGap) {
        advise("too_few_units", fmt::format("{:.0f}% of simulated calls wait for an ambulance. {}",
                                            100 * check.waited_share, fleet_cure()));
      }
      advise("no_dispatch_times",
             "The log has no times of dispatch, so waiting cannot be told from driving. Export "
             "them, or name their column with --dispatched.");
    }
    if (verdict_.advice.size() > before || is_fleet_off) return;
    advise(
        "spread",
        fmt::format(
            "The means of waiting and of driving agree, but responses vary {} in the model. {}",
            tail_gap(check.all) > 0 ? "more" : "less",
            fit_.is_by_road
                ? "Check the stations at the edge of the region, and travel.road_kmh."
                : "Straight lines miss quick roads and barriers, so give the streets with --map."));
  }

  void explain_wait(const LogCheck& check, bool is_fleet_off) {
    const auto& [logged, simulated] = check.all;
    const std::string figures =
        fmt::format("An ambulance is sent after {} on average, against {} in the log.",
                    minutes_to_a_tenth(simulated.until_sent.mean()),
                    minutes_to_a_tenth(logged.until_sent.mean()));
    if (simulated.until_sent.mean() > logged.until_sent.mean()) {
      advise("waits_longer",
             fmt::format("{} {:.0f}% of simulated calls wait for one to come free. {}", figures,
                         100 * check.waited_share, is_fleet_off ? "" : fleet_cure()));
    } else if (fit_.dispatch_basis == Basis::kNone) {
      advise("waits_less", figures + " Set dispatch_s for each call type, or let it be fitted.");
    } else {
      advise(
          "waits_less",
          figures +
              " Real calls were held, or their units were off duty or busy with work that the "
              "model lacks, such as transfers or rows that --where drops. Add that work, or give "
              "the shifts with --roster.");
    }
  }

  void explain_way(const ResponsePair& all, bool is_fleet_off) {
    const double logged = all.logged.on_way.mean();
    const double simulated = all.simulated.on_way.mean();
    const std::string figures =
        fmt::format("Turnout and driving take {} on average, against {} in the log.",
                    minutes_to_a_tenth(simulated), minutes_to_a_tenth(logged));
    if (!fit_.has_speeds()) {
      advise("speed", fmt::format("{} Speeds were not fitted, and are too {}. Change travel in "
                                  "system.json, or let them be fitted.",
                                  figures, simulated > logged ? "low" : "high"));
    } else if (is_fleet_off) {
      advise("distances", figures + " That follows from the number of units.");
    } else if (simulated > logged) {
      advise("distances",
             figures +
                 " Speeds are those of the log's own trips, so simulated units start from farther "
                 "away. Add any missing stations and posts, and check the units' homes. A service "
                 "that moves units up to cover gaps also does better than this rule.");
    } else {
      advise("distances",
             figures +
                 " Speeds are those of the log's own trips, so real units came from farther away. "
                 "Some listed ones may be off duty or at other work, or the nearest is not always "
                 "sent. " +
                 fleet_cure());
    }
  }

  void compare_jobs(const ResponsePair& all) {
    if (!all.logged.job.is_enough() || !all.simulated.job.is_enough()) return;
    const double logged = all.logged.job.mean() - all.logged.on_way.mean();
    const double simulated = all.simulated.job.mean() - all.simulated.on_way.mean();
    if (std::abs(simulated - logged) <= kCloseGapOfType * logged) return;
    advise(
        "job_length",
        fmt::format("From reaching the scene, a job keeps an ambulance for {}, against {} in the "
                    "log. Check scene_s, handover_s, transport_probability and the hospitals.",
                    minutes_to_a_tenth(simulated), minutes_to_a_tenth(logged)));
  }

  void compare_types(const LogCheck& check) {
    std::vector<std::string> off;
    for (const CallTypeIndex need : check.by_need.indices()) {
      const ResponsePair& pair = check.by_need[need];
      if (!surely_differs(pair, kCloseGapOfType)) continue;
      off.push_back(fmt::format("{} ({} against {})",
                                in_quotes(calibrated_.responses.system.value().call_types[need].id),
                                minutes_to_a_tenth(pair.simulated.whole.mean()),
                                minutes_to_a_tenth(pair.logged.whole.mean())));
    }
    if (off.empty()) return;
    doubt("types", fmt::format("The mean response is off for type {}. Check which types come first "
                               "(--urgent), and which units may serve each (mismatch_s).",
                               fmt::join(off, ", ")));
  }

  // By quarters of the day, which have enough calls to tell.
  void compare_hours(const LogCheck& check) {
    constexpr std::size_t kQuarter = 6;
    for (std::size_t from = 0; from < check.by_hour.size(); from += kQuarter) {
      ResponsePair pair;
      for (std::size_t hour = from; hour < from + kQuarter; ++hour) {
        pair.logged.whole.add(check.by_hour[hour].logged.whole);
        pair.simulated.whole.add(check.by_hour[hour].simulated.whole);
      }
      if (!surely_differs(pair, kCloseGapOfType)) continue;
      doubt("hours",
            fmt::format("From {:02}:00 to {:02}:00 the mean response is {}, against {} in "
                        "the log. Give the shifts with --roster.",
                        from, from + kQuarter, minutes_to_a_tenth(pair.simulated.whole.mean()),
                        minutes_to_a_tenth(pair.logged.whole.mean())));
      return;
    }
  }

  void note_guesses() {
    if (calibrated_.guessed_stations > 0) {
      doubt("stations_guessed",
            fmt::format(
                "This check has {} at {} guessed from the log. Give the real ones with --stations.",
                explain::counted(calibrated_.responses.system.value().fleet.size(), "unit"),
                explain::counted(calibrated_.guessed_stations, "station")));
    }
    if (calibrated_.guessed_hospitals > 0)
      doubt("hospitals_guessed",
            fmt::format(
                "This check has {} guessed from the log. Give the real ones with --hospitals.",
                explain::counted(calibrated_.guessed_hospitals, "hospital")));
    if (fit_.has_doubtful_speeds()) {
      doubt("starts_unknown",
            (fit_.knows_starts
                 ? fmt::format("Ambulances' drives hardly follow the distance from their stations "
                               "(correlation {:.2f}), so they seem to wait elsewhere. List their "
                               "posts as stations, or name where each trip began with --base.",
                               fit_.correlation)
                 : "The log does not show where drives began. Export each unit's id and its time "
                   "of clearing, or name them with --unit-id and --clear.") +
                tuning_remark());
    } else if (!fit_.misplaced.empty()) {
      advise("homes", fmt::format("By their trips, some units do not wait at their listed homes: "
                                  "{}. Correct the list of units.",
                                  first_few(fit_.misplaced)));
    }
  }

  const Calibrated& calibrated_;
  const calibrate::ResponseFit& fit_;
  CalibrationVerdict verdict_;
  bool is_in_doubt_ = false;
};

}  // namespace

CalibrationVerdict verdict_on(const Calibrated& calibrated) {
  const std::optional<LogCheck>& check = calibrated.responses.check;
  return check ? Diagnosis(calibrated).judge(*check) : Diagnosis(calibrated).unchecked();
}

}  // namespace sortie::render
