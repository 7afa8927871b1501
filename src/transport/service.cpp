#include "transport/service.hpp"

#include <algorithm>

#include "audit/request_json.hpp"
#include "engine/answer_json.hpp"
#include "formats/limits.hpp"
#include "os/os.hpp"
#include "text/file.hpp"
#include "transport/open_in_place.hpp"

namespace sortie::transport {
namespace {

constexpr std::chrono::milliseconds kTendingInterval{100};
// A state that follows a change of the system waits for it, but only for a small part of its time.
constexpr int kReloadShare = 4;
constexpr std::chrono::milliseconds kMostReloadWait{250};

}  // namespace

void refuse_if_too_large(engine::Request& request, std::size_t size) {
  try {
    check_size(size, limits::kStateBytes, request.file.name);
  } catch (const InputError& error) {
    request.refusal = error;
  }
}

Service::Service(ServiceSettings settings)
    : settings_(std::move(settings)),
      time_limit_(settings_.options.deadline.value_or(api::kDefaultDeadline)),
      live_(settings_.system, settings_.options, settings_.audit_log.has_value(),
            settings_.reloads ? formats::open_from_disk : open_in_place),
      system_trouble_(settings_.say, "the system's files are sound again."),
      log_trouble_(settings_.say, "the audit log is being written again.") {
  if (settings_.reloads) os::limit_spare_memory();
  if (settings_.audit_log) log_.emplace(*settings_.audit_log, settings_.origin);
  adopt(live_.status());
}

Service::~Service() {
  if (!log_) return;
  if (const std::optional<std::string> loss = log_->close()) log_trouble_.report(*loss);
}

Reply Service::answer(const engine::Request& request, os::Clock::time_point asked) {
  const std::lock_guard turn(turn_);
  if (settings_.reloads) {
    live_.refresh(std::min(time_limit_ / kReloadShare, kMostReloadWait));
    take_latest_system();
  }
  Reply reply;
  try {
    reply.answer = current_.engine->answer(request, asked);
    std::ranges::copy(notices_, std::back_inserter(reply.answer->decision.warnings));
    reply.json = engine::decision_json(reply.system(), *reply.answer);
  } catch (const std::exception& failure) {
    reply.answer.reset();
    reply.failure = std::current_exception();
    reply.is_fault = dynamic_cast<const InputError*>(&failure) == nullptr;
    reply.json = engine::error_json(failure);
  }
  if (log_) record(request, reply, asked);
  if (settings_.reloads) publish(reply);
  if (request.file.bytes.size() > limits::kMegabyte) has_spare_memory_ = true;
  return reply;
}

void Service::publish(const Reply& reply) {
  if (reply.answer) {
    bulletin_.post_advice(*reply.answer, reply.json);
  } else {
    bulletin_.post_rejection(reply.error_message(), reply.is_fault);
    settings_.say(reply.error_message());
  }
}

void Service::tend() {
  const std::unique_lock turn(turn_, std::try_to_lock);
  if (!turn) return;
  if (std::exchange(has_spare_memory_, false)) os::release_spare_memory();
  if (os::Clock::now() < next_tending_) return;
  next_tending_ = os::Clock::now() + kTendingInterval;
  take_latest_system();
  live_.refresh({});
  if (log_) log_->tend();
}

bool Service::owns(const std::filesystem::path& path) const {
  const std::lock_guard turn(turn_);
  const auto is_same = [&](const std::filesystem::path& own) {
    return own.filename() == path.filename() && os::is_same_file(own, path);
  };
  return std::ranges::any_of(current_.engine->system().files, is_same) ||
         (settings_.audit_log && is_same(*settings_.audit_log));
}

void Service::take_latest_system() {
  LiveSystem::Status status = live_.status();
  notices_.clear();
  bulletin_.note_system_stale(!status.failure.empty());
  if (status.failure.empty()) {
    system_trouble_.clear();
  } else {
    notices_.push_back("The changed system cannot be loaded, so the last good one is used: " +
                       as_sentence(status.failure));
    system_trouble_.report(notices_.back());
  }
  if (status.engine == current_.engine) return;
  settings_.say("reloaded " + path_text(settings_.system) + ".");
  adopt(std::move(status));
  has_spare_memory_ = true;
}

void Service::adopt(LiveSystem::Status status) {
  current_ = std::move(status);
  bulletin_.post_system({current_.engine, &current_.engine->system().model});
  for (const std::string& warning : current_.engine->system().warnings) {
    settings_.say("warning: " + as_sentence(warning));
  }
  if (log_) log_->prepare(current_.copy);
}

void Service::record(const engine::Request& request, Reply& reply, os::Clock::time_point asked) {
  audit::Record entry{current_.copy->json(), audit::request_json(request), reply.json,
                      reply.answer ? reply.answer->decision.progress : Progress(), notices_};
  const std::optional<std::string> trouble =
      log_->append(std::move(entry), current_.copy, asked + time_limit_);
  bulletin_.note_log_failing(trouble.has_value());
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
