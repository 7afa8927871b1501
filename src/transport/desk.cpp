#include "transport/desk.hpp"

#include <algorithm>

#include "engine/answer_json.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"

namespace sortie::transport {
namespace {

constexpr std::chrono::milliseconds kTendingInterval{100};
// A state that follows a change of the system waits for it, but only for a small part of its time.
constexpr int kReloadShare = 4;
constexpr std::chrono::milliseconds kMostReloadWait{250};

EngineSettings with_copy_for_log(const DeskSettings& settings) {
  EngineSettings engine = settings.engine;
  engine.keeps_copy = settings.audit_log.has_value();
  return engine;
}

}  // namespace

Desk::Desk(DeskSettings settings)
    : settings_(std::move(settings)),
      live_(with_copy_for_log(settings_)),
      system_trouble_(settings_.say, "the system's files are sound again."),
      log_trouble_(settings_.say, "the audit log is being written again.") {
  if (settings_.audit_log) log_.emplace(*settings_.audit_log, settings_.origin);
  adopt(live_.status().engine);
}

Desk::~Desk() {
  if (!log_) return;
  if (const std::optional<std::string> loss = log_->close()) log_trouble_.report(*loss);
}

Reply Desk::answer(const audit::GivenState& state, os::Clock::time_point asked) {
  if (settings_.reloads) {
    live_.refresh(std::min(settings_.engine.time_limit / kReloadShare, kMostReloadWait));
    take_latest_system();
  }
  Reply reply{.engine = engine_};
  try {
    reply.answer =
        engine_->advisor->answer(state.load(reply.system(), engine_->system->codes), asked);
    std::ranges::copy(notices_, std::back_inserter(reply.answer->decision.warnings));
    reply.json = engine::decision_json(reply.system(), *reply.answer);
  } catch (const std::exception& failure) {
    reply.answer.reset();
    reply.failure = std::current_exception();
    reply.json = engine::error_json(failure);
  }
  if (log_) record(state, reply, asked);
  if (state.file.bytes.size() > limits::kMegabyte) has_spare_memory_ = true;
  return reply;
}

void Desk::tend() {
  if (std::exchange(has_spare_memory_, false)) os::release_spare_memory();
  if (os::Clock::now() < next_tending_) return;
  next_tending_ = os::Clock::now() + kTendingInterval;
  take_latest_system();
  live_.refresh({});
  if (log_) log_->tend();
}

bool Desk::owns(const std::filesystem::path& path) const {
  const auto is_same = [&](const std::filesystem::path& own) {
    std::error_code ignored;
    return own.filename() == path.filename() && std::filesystem::equivalent(own, path, ignored);
  };
  return std::ranges::any_of(engine_->files, is_same) ||
         (settings_.audit_log && is_same(*settings_.audit_log));
}

void Desk::take_latest_system() {
  LiveSystem::Status status = live_.status();
  notices_.clear();
  if (status.failure.empty()) {
    system_trouble_.clear();
  } else {
    notices_.push_back("The changed system cannot be loaded, so the last good one is used: " +
                       as_sentence(status.failure));
    system_trouble_.report(notices_.back());
  }
  if (status.engine == engine_) return;
  settings_.say("reloaded " + path_text(settings_.engine.system) + ".");
  adopt(std::move(status.engine));
  has_spare_memory_ = true;
}

void Desk::adopt(std::shared_ptr<Engine> engine) {
  engine_ = std::move(engine);
  for (const std::string& warning : engine_->system->warnings) {
    settings_.say("warning: " + as_sentence(warning));
  }
  if (log_) log_->prepare(engine_->copy);
}

void Desk::record(const audit::GivenState& state, Reply& reply, os::Clock::time_point asked) {
  audit::Record entry{engine_->copy->json(), audit::given_state_json(state), reply.json,
                      reply.answer ? reply.answer->decision.progress : Progress(), notices_};
  const std::optional<std::string> trouble =
      log_->append(std::move(entry), engine_->copy, asked + settings_.engine.time_limit);
  if (!trouble) {
    log_trouble_.clear();
    return;
  }
  log_trouble_.report(*trouble);
  if (!reply.answer) return;
  reply.answer->decision.warnings.push_back(as_sentence(*trouble));
  reply.json = engine::decision_json(reply.system(), *reply.answer);
}

}  // namespace sortie::transport
