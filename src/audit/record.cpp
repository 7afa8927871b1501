#include "audit/record.hpp"

#include "formats/limits.hpp"
#include "policy/options.hpp"
#include "text/field.hpp"
#include "text/timestamp.hpp"

namespace sortie::audit {
namespace {

std::string utc_now() {
  const auto now = std::chrono::system_clock::now().time_since_epoch();
  return format_timestamp(
      {std::chrono::floor<std::chrono::milliseconds>(now), std::chrono::minutes(0)});
}

Json progress_json(const Progress& progress) {
  Json json = Json::object();
  Json& samples = json.add("samples", Json::array());
  for (const Progress::Sample& sample : progress.samples) {
    samples.push(Json::object({{"scenarios", sample.scenarios}, {"cut_short", sample.cut_short}}));
  }
  if (const auto& stop = progress.interruption) {
    json.add("interruption",
             Json::object({{"questions", stop->questions}, {"cause", stop->cause}}));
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
  Json json = Json::object({{"format", kFormat},
                            {"recorded", utc_now()},
                            {"version", version()},
                            {"platform", platform()},
                            {"command", origin.command},
                            {"options", origin.options},
                            {"seed", origin.seed}});
  if (record.lost_before > 0) json.add("lost_before", record.lost_before);
  json.add("system", std::move(record.system));
  json.add("state", std::move(record.state));
  if (record.answer.member("error").kind() == Json::Kind::kObject) {
    json.add("error", record.answer.member("error"));
  } else {
    json.add("decision", std::move(record.answer));
    json.add("progress", progress_json(record.progress));
    if (!record.notices.empty()) json.add("notices", Json::array(record.notices));
  }
  return json.one_line() + "\n";
}

Progress progress_from(const Json& json) {
  constexpr std::size_t kMostQuestions = limits::kJsonValues;
  const auto count = [](const Json& object, std::string_view name, std::size_t most) {
    return Field(object, "progress").at(name).count(0, most);
  };
  Progress progress;
  for (const Json& sample : json.member("samples").items()) {
    progress.samples.push_back({count(sample, "scenarios", PolicyOptions::kMaxScenarios),
                                sample.member("cut_short").text() == "true"});
  }
  if (const Json& stop = json.member("interruption"); !stop.items().empty()) {
    progress.interruption = {count(stop, "questions", kMostQuestions), stop.member("cause").text()};
  }
  if (const Json& fault = json.member("fault"); fault.kind() == Json::Kind::kString) {
    progress.fault = fault.text();
  }
  return progress;
}

}  // namespace sortie::audit
