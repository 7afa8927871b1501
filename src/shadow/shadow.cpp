#include "shadow/shadow.hpp"

#include <fmt/format.h>

#include <map>

#include "audit/record.hpp"
#include "audit/request_json.hpp"
#include "audit/system_finder.hpp"
#include "formats/limits.hpp"
#include "shadow/call_judge.hpp"
#include "shadow/unit_judge.hpp"
#include "text/text.hpp"

namespace sortie::shadow {
namespace {

// After so long without a state, a unit may have had several jobs.
constexpr Seconds kLongestGap = 4 * kHour;
// States from several clients may cross. One that is older still means that the clock was changed.
constexpr Seconds kMostDisorder{300};
constexpr std::size_t kMostWarnings = 10;

// False after the last. A line that is too long for a record is cut short, and so is damaged.
bool next_line(std::istream& log, std::string& line) {
  line.clear();
  std::array<char, 4096> piece{};
  do {
    log.clear();
    log.getline(piece.data(), piece.size());
    if (line.size() < 16 * limits::kStateBytes) line += piece.data();
  } while (log.rdstate() == std::ios::failbit);
  return log.good() || !line.empty();
}

// Rotated logs seldom have names that sort by age. A pipe can be read only once, so with one the
// order stays as given.
std::vector<std::filesystem::path> oldest_first(const std::vector<std::filesystem::path>& logs) {
  std::multimap<std::string, std::filesystem::path> by_start;
  for (const std::filesystem::path& path : logs) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(path, ignored)) return logs;
    std::ifstream log = open_file(path);
    std::string start;
    std::string line;
    for (int tried = 0; tried < 3 && start.empty() && next_line(log, line); ++tried) {
      Findings().attempt([&] { start = parse_json(line, "").member("recorded").text(); });
    }
    const auto [from, to] = by_start.equal_range(start);
    const auto is_same = [&](const auto& other) {
      return std::filesystem::equivalent(other.second, path, ignored);
    };
    if (std::none_of(from, to, is_same)) by_start.emplace(start, path);
  }
  std::vector<std::filesystem::path> sorted;
  for (const auto& [start, path] : by_start) sorted.push_back(path);
  return sorted;
}

class Shadow {
 public:
  explicit Shadow(const Request& request)
      : request_(request),
        result_{Tally(request.most_listed), request.grace},
        calls_(result_.tally, request.grace),
        units_(result_.tally, request.grace) {}

  Result run() && {
    for (const std::filesystem::path& log : oldest_first(request_.logs)) read(log);
    close_all(Doubt::kLogEnds);
    if (result_.decisions > 0) return std::move(result_);
    throw InputError(
        result_.warnings.empty()
            ? path_text(request_.logs.front()) +
                  ": it has no decision. Give a log that --audit wrote while states were answered"
            : result_.warnings.front());
  }

 private:
  void read(const std::filesystem::path& path) {
    std::ifstream log = open_file(path);
    audit::SystemFinder systems(path);
    if (request_.system) systems.give(*request_.system);
    std::size_t number = 0;
    for (std::string line; next_line(log, line);) {
      ++number;
      try {
        if (!trim(line).empty()) take(line, systems, {.log = path_text(path), .line = number});
      } catch (const InputError& error) {
        if (++result_.skipped > kMostWarnings) continue;
        result_.warnings.push_back(
            fmt::format("{}: line {} is left out: {}", path_text(path), number, error.what()));
      }
    }
  }

  void take(std::string_view line, audit::SystemFinder& systems, Snapshot snapshot) {
    Json record;
    Findings().attempt([&] { record = parse_json(line, ""); });
    if (record.member("format").text() != audit::kFormat) {
      throw InputError(fmt::format("it is not a whole {} record. Give a file that --audit wrote",
                                   audit::kFormat));
    }
    if (!record.member("lost_before").text().empty()) close_all(Doubt::kGap);
    const std::optional<engine::Request> request = audit::request_from(record.member("state"));
    snapshot.decision = record.member("decision");
    if (!request || snapshot.decision.kind() != Json::Kind::kObject) {
      ++result_.refused;
      return;
    }
    snapshot.loaded = systems.find(record.member("system"))->loaded;
    Findings findings;
    std::optional<formats::LoadedState> loaded =
        request->read(snapshot.system(), snapshot.loaded->codes, findings);
    findings.throw_if_failed();
    snapshot.state = std::move(loaded.value().state);
    snapshot.time = loaded.value().time;
    observe(std::make_shared<const Snapshot>(std::move(snapshot)));
  }

  void observe(const std::shared_ptr<const Snapshot>& snapshot) {
    const Seconds step = result_.last ? snapshot->time.since(*result_.last) : Seconds{};
    if (step > kLongestGap || step + kMostDisorder < Seconds{}) {
      close_all(Doubt::kGap);
    } else if (step < Seconds{}) {
      throw InputError("its state is older than the one before");
    }
    ++result_.decisions;
    if (!result_.first) result_.first = snapshot->time;
    result_.last = snapshot->time;
    result_.system_name = snapshot->system().name;
    calls_.observe(snapshot);
    units_.observe(snapshot);
  }

  void close_all(Doubt doubt) {
    calls_.close_all(doubt);
    units_.close_all(doubt);
  }

  const Request& request_;
  Result result_;
  CallJudge calls_;
  UnitJudge units_;
};

}  // namespace

Result judge_logs(const Request& request) { return Shadow(request).run(); }

}  // namespace sortie::shadow
