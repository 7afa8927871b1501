#include "cli/live_demo.hpp"

#include <sstream>
#include <thread>

#include "engine/answer_json.hpp"
#include "engine/loaded_system.hpp"
#include "http/board_routes.hpp"
#include "os/os.hpp"
#include "policy/checked.hpp"
#include "policy/factory.hpp"
#include "sim/simulation.hpp"
#include "sim/world.hpp"
#include "text/packed_file.hpp"

namespace sortie {
std::span<const PackedFile> packed_live_demo();
}

namespace sortie::cli {
namespace {

// The first hour is not shown, so that the board opens on a city at work.
constexpr Seconds kDemoStart = 15 * kHour;
constexpr Seconds kDemoOpens = kDemoStart + kHour;
constexpr Seconds kTimeToRead{5};
constexpr std::uint64_t kDemoSeed = 777;

class LiveDemo {
 public:
  LiveDemo(std::shared_ptr<const System> city, double speed, transport::Bulletin& bulletin)
      : city_(std::move(city)),
        speed_(speed),
        bulletin_(bulletin),
        guards_(guards_for(*city_, options_)),
        policy_(*city_, make_policy(*city_, options_), guards_) {}

  // Each day starts afresh, so nothing grows.
  void play_day(std::size_t day) {
    const Seconds end = kDemoStart + kDay;
    const Scenario scenario =
        scenario_of(*city_, draw_world(*city_, kDemoStart, end, kDemoSeed, day), end);
    Simulation simulation(*city_);
    simulation.start(fleet_at_home(*city_, kDemoStart), scenario);
    std::optional<Seconds> shown;
    while (!os::stop_requested() && simulation.advance()) {
      engine::Answer answer = answer_to(simulation.state());
      const Seconds now = answer.state.now;
      simulation.apply(answer.decision);
      // "No orders" must not take the place of an order before anyone has read it.
      const bool is_hasty =
          shown && answer.decision.orders.empty() && now - *shown < kTimeToRead * speed_;
      if (now < kDemoOpens || is_hasty) continue;
      wait(now - shown.value_or(now));
      shown = now;
      Json json = engine::decision_json(*city_, answer);
      json.add(http::kClockSpeed, speed_);
      bulletin_.post_advice(std::move(answer), std::move(json));
    }
  }

 private:
  engine::Answer answer_to(const State& state) {
    const os::Clock::time_point asked = os::Clock::now();
    engine::Answer answer{.time = parse_timestamp("2026-01-05T00:00").value().plus(state.now),
                          .decision = policy_.decide(state, {}),
                          .policy = policy_name(options_),
                          .seed = options_.seed,
                          .system = city_};
    answer.state = with_recalls_made(state, answer.decision.orders);
    answer.explanation =
        explain::explain_decision(*city_, answer.state, answer.decision, {guards_, true});
    std::ranges::copy(answer.explanation.warnings, std::back_inserter(answer.decision.warnings));
    answer.elapsed = os::Clock::now() - asked;
    return answer;
  }

  // Until so much simulated time has passed since the last post. A computer that falls behind does
  // not hurry to catch up.
  void wait(Seconds span) {
    using Duration = os::Clock::duration;
    const std::chrono::duration<double> pause(span.value() / speed_);
    posted_ = std::max(os::Clock::now(), posted_ + std::chrono::duration_cast<Duration>(pause));
    while (!os::stop_requested() && os::Clock::now() < posted_) {
      std::this_thread::sleep_for(
          std::min<Duration>(posted_ - os::Clock::now(), std::chrono::milliseconds(50)));
    }
  }

  std::shared_ptr<const System> city_;
  double speed_;
  transport::Bulletin& bulletin_;
  PolicyOptions options_{.scenarios = 8};  // Few, so that a small computer keeps up.
  Guards guards_;
  CheckedPolicy policy_;
  os::Clock::time_point posted_;
};

}  // namespace

std::shared_ptr<const System> live_demo_city() {
  const auto open = [](std::string_view /*role*/, const std::filesystem::path& path) {
    for (const PackedFile& file : packed_live_demo()) {
      if (file.name.ends_with(path_text(path.filename())))
        return std::make_unique<std::istringstream>(file.content());
    }
    throw std::logic_error("the program was built without " + path_text(path));
  };
  const auto loaded = engine::load_system("system.json", open);
  return {loaded, &loaded->model};
}

void play_live_demo(const std::shared_ptr<const System>& city, double speed,
                    transport::Bulletin& bulletin) {
  LiveDemo demo(city, speed, bulletin);
  for (std::size_t day = 0; !os::stop_requested(); ++day) demo.play_day(day);
}

}  // namespace sortie::cli
