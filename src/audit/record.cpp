#include "audit/record.hpp"

#include "io/field.hpp"
#include "io/limits.hpp"
#include "io/timestamp.hpp"
#include "policy/options.hpp"

namespace sortie::audit {
namespace {

std::string utc_now() {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return io::format_timestamp(
      {std::chrono::floor<std::chrono::milliseconds>(now), std::chrono::minutes(0)});
}

io::Json progress_json(const Progress& progress) {
  io::Json json = io::Json::object();
  io::Json& samples = json.add("samples", io::Json::array());
  for (const Progress::Sample& sample : progress.samples) {
    samples.push(
        io::Json::object({{"scenarios", sample.scenarios}, {"cut_short", sample.cut_short}}));
  }
  if (const auto& stop = progress.interruption) {
    json.add("interruption",
             io::Json::object({{"questions", stop->questions}, {"cause", stop->cause}}));
  }
  if (progress.fault) json.add("fault", *progress.fault);
  return json;
}

}  // namespace

std::string_view version() { return SORTIE_VERSION; }

std::string_view platform() {
#if defined(_WIN32)
#define SORTIE_OS "windows"
#elif defined(__linux__)
#define SORTIE_OS "linux"
#else
#define SORTIE_OS "posix"
#endif
#if defined(__x86_64__)
  return SORTIE_OS "-x86_64";
#elif defined(__aarch64__)
  return SORTIE_OS "-aarch64";
#else
  return SORTIE_OS;
#endif
}

std::string record_line(const Origin& origin, Record record) {
  io::Json json = io::Json::object({{"format", kFormat},
                                    {"recorded", utc_now()},
                                    {"version", version()},
                                    {"platform", platform()},
                                    {"command", origin.command},
                                    {"options", origin.options},
                                    {"seed", origin.seed}});
  if (record.lost_before > 0) json.add("lost_before", record.lost_before);
  json.add("system", std::move(record.system));
  json.add("state", std::move(record.state));
  if (record.answer.member("error").kind() == io::Json::Kind::kObject) {
    json.add("error", record.answer.member("error"));
  } else {
    json.add("decision", std::move(record.answer));
    json.add("progress", progress_json(record.progress));
    if (!record.notices.empty()) json.add("notices", io::Json::array(record.notices));
  }
  return json.one_line() + "\n";
}

Progress progress_from(const io::Json& json) {
  constexpr std::size_t kMostQuestions = io::limits::kJsonValues;
  const auto count = [](const io::Json& object, std::string_view name, std::size_t most) {
    return io::Field(object, "progress").at(name).count(0, most);
  };
  Progress progress;
  for (const io::Json& sample : json.member("samples").items()) {
    progress.samples.push_back({count(sample, "scenarios", PolicyOptions::kMaxScenarios),
                                sample.member("cut_short").text() == "true"});
  }
  if (const io::Json& stop = json.member("interruption"); !stop.items().empty()) {
    progress.interruption = {count(stop, "questions", kMostQuestions), stop.member("cause").text()};
  }
  if (const io::Json& fault = json.member("fault"); fault.kind() == io::Json::Kind::kString) {
    progress.fault = fault.text();
  }
  return progress;
}

}  // namespace sortie::audit
