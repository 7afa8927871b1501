#include "transport/watcher.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>
#include <thread>

#include "transport/dropped_file.hpp"
#include "transport/inbox.hpp"
#include "transport/outbox.hpp"

namespace sortie::transport {
namespace {

using os::Clock;

constexpr std::size_t kMostInOrder = 8;
constexpr std::chrono::seconds kLongestRetryInterval{5};
constexpr std::chrono::milliseconds kLongestSleep{50};
// File times can be as coarse as 2 s, and a rewrite within that time may leave the stamp as it was.
// So each file is read once more after it.
constexpr std::chrono::milliseconds kRereadDelay{2500};

Inbox::NameFilter state_filter(const WatchSettings& settings) {
  const bool has_answers = os::is_same_file(settings.folder, settings.out);
  return [has_answers](std::string_view name) {
    return is_state_name(name) && !(has_answers && is_answer_name(name));
  };
}

class Watcher {
 public:
  Watcher(const WatchSettings& settings, Service& service)
      : settings_(settings),
        service_(service),
        outbox_(settings.out),
        inbox_(settings.folder, state_filter(settings),
               settings.once ? std::numeric_limits<std::size_t>::max() : kMostInOrder),
        folder_trouble_(settings.say, path_text(settings.folder) + " can be read again."),
        out_trouble_(settings.say, "every answer has now been written.") {}

  WatchCounts run() {
    if (const std::optional<std::string> failure = look()) throw InputError(*failure);
    Clock::time_point next_look = Clock::now() + settings_.poll;
    while (!os::stop_requested()) {
      service_.tend();
      if (Clock::now() >= next_look) {
        poll();
        next_look = Clock::now() + settings_.poll;
      }
      if (const std::optional<std::string> name = inbox_.take()) {
        attend(*name);
      } else if (settings_.once && open_.empty()) {
        break;
      } else {
        std::this_thread::sleep_for(
            std::min<Clock::duration>(next_look - Clock::now(), kLongestSleep));
      }
    }
    counts_.unwritten += unwritten();
    return counts_;
  }

 private:
  // One content of a file, for as long as there is more to do about it.
  struct Pending {
    std::string source;
    os::FileStamp stamp;
    Clock::time_point since;
    Clock::time_point due;
    std::optional<Json> unwritten;  // Kept, so that a full disk costs no second decision.
    bool is_answered = false;
  };

  std::optional<std::string> look() {
    try {
      inbox_.look();
      return std::nullopt;
    } catch (const std::system_error& failure) {
      return fmt::format("{}: cannot list the folder: {}. Check the path and its permissions",
                         path_text(settings_.folder), failure.code().message());
    }
  }

  void poll() {
    if (!settings_.once) {
      const std::optional<std::string> failure = look();
      failure ? folder_trouble_.report(*failure) : folder_trouble_.clear();
    }
    const Clock::time_point now = Clock::now();
    for (const auto& [name, pending] : open_) {
      if (now >= pending.due) inbox_.put_back(name);
    }
    if (unwritten() == 0 && counts_.unwritten == 0) out_trouble_.clear();
  }

  [[nodiscard]] std::size_t unwritten() const {
    return static_cast<std::size_t>(std::ranges::count_if(
        open_, [](const auto& item) { return item.second.unwritten.has_value(); }));
  }

  void attend(const std::string& name) {
    const Clock::time_point now = Clock::now();
    const std::filesystem::path path = settings_.folder / path_from_utf8(name);
    const os::FileStamp stamp = os::stamp_of(path);
    inbox_.note(name, stamp);
    if (stamp.kind != os::FileStamp::Kind::kFile || service_.owns(path)) {
      open_.erase(name);
      return;
    }
    const DroppedFile file(path, stamp);
    Pending& pending = open_[name];
    if (std::string source = file.source.one_line();
        source != pending.source || stamp != pending.stamp) {
      pending = {std::move(source), stamp, now};
    }
    pending.due = now + std::min<Clock::duration>((now - pending.since) / 4, kLongestRetryInterval);
    if (os::stamp_of(path) != stamp) return;  // It changed as it was read.
    if (!pursue(name, file, pending, now)) open_.erase(name);
  }

  // Whether the file must be read again.
  bool pursue(const std::string& name, const DroppedFile& file, Pending& pending,
              Clock::time_point now) {
    if (pending.is_answered || outbox_.has_answer(name, file.source)) {
      pending.is_answered = true;
      pending.unwritten.reset();
      return file.is_unreadable && !settings_.once;
    }
    const Clock::time_point settled = pending.since + settings_.settle;
    if (now < settled && file.may_be_unfinished()) {
      pending.due = std::min(pending.due, settled);
      return true;
    }
    if (!pending.unwritten) pending.unwritten = service_.answer(file.request, now).json;
    if (deliver(name, file, pending)) {
      if (!file.is_unreadable) pending.due = now + kRereadDelay;
      return !settings_.once;
    }
    const bool gives_up = settings_.once && now >= settled;
    if (gives_up) ++counts_.unwritten;
    return !gives_up;
  }

  bool deliver(const std::string& name, const DroppedFile& file, Pending& pending) {
    try {
      outbox_.write(name, file.source, *pending.unwritten);
    } catch (const std::system_error& failure) {
      out_trouble_.report(fmt::format("{}: cannot write an answer: {}. It will be tried again",
                                      path_text(settings_.out), failure.code().message()));
      return false;
    }
    ++(pending.unwritten->member("error").items().empty() ? counts_.decisions : counts_.errors);
    pending.unwritten.reset();
    pending.is_answered = true;
    return true;
  }

  const WatchSettings& settings_;
  Service& service_;
  Outbox outbox_;
  Inbox inbox_;
  std::map<std::string, Pending> open_;
  Trouble folder_trouble_;
  Trouble out_trouble_;
  WatchCounts counts_;
};

}  // namespace

WatchCounts watch(const WatchSettings& settings, Service& service) {
  // Before the output folder is made, which may lie within this one.
  if (os::stamp_of(settings.folder).kind != os::FileStamp::Kind::kFolder) {
    throw InputError(path_text(settings.folder) +
                     ": there is no such folder. Name the one in which the CAD drops its states");
  }
  return Watcher(settings, service).run();
}

}  // namespace sortie::transport
