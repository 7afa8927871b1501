#include "http/metrics.hpp"

#include <fmt/format.h>

#include "audit/record.hpp"

namespace sortie::http {
namespace {

// Prometheus's text format, version 0.0.4.
class Exposition {
 public:
  void family(std::string_view name, std::string_view type, std::string_view help) {
    name_ = name;
    text_ += fmt::format("# HELP sortie_{0} {1}\n# TYPE sortie_{0} {2}\n", name, help, type);
  }

  // `suffix` is what follows the family's name, labels included.
  void sample(std::string_view suffix, double value) {
    text_ += fmt::format("sortie_{}{} {}\n", name_, suffix, value);
  }
  void count(std::string_view suffix, std::uint64_t value) {
    sample(suffix, static_cast<double>(value));
  }

  void single(std::string_view name, std::string_view help, std::uint64_t value) {
    family(name, name.ends_with("_total") ? "counter" : "gauge", help);
    count("", value);
  }

  std::string take() { return std::move(text_); }

 private:
  std::string_view name_;
  std::string text_;
};

void add_decisions(Exposition& out, const transport::Tally& tally) {
  out.family("decisions_total", "counter", "Decisions, by the solver's status.");
  std::uint64_t decisions = 0;
  for (std::size_t status = 0; status < tally.decisions.size(); ++status) {
    out.count(
        fmt::format("{{status=\"{}\"}}", engine::status_name(static_cast<SolverStatus>(status))),
        tally.decisions[status]);
    decisions += tally.decisions[status];
  }
  out.family("decision_seconds", "histogram", "From a state's arrival to its decision.");
  for (std::size_t i = 0; i < tally.within.size(); ++i) {
    out.count(fmt::format("_bucket{{le=\"{}\"}}", transport::Tally::kLatencySeconds[i]),
              tally.within[i]);
  }
  out.count("_bucket{le=\"+Inf\"}", decisions);
  out.sample("_sum", tally.total_seconds);
  out.count("_count", decisions);
}

}  // namespace

void Metrics::count(std::string_view route, Status status) {
  ++responses_[fmt::format(R"({{route="{}",code="{}"}})", route, static_cast<int>(status))];
}

Response Metrics::page(const transport::Tally& tally, std::size_t waiting,
                       std::size_t connections) const {
  Exposition out;
  out.family("build_info", "gauge", "The version of Sortie.");
  out.count(fmt::format("{{version=\"{}\"}}", audit::version()), 1);
  add_decisions(out, tally);
  out.single("bad_states_total", "States that got an error.", tally.bad_states);
  out.single("faults_total", "States on which Sortie failed.", tally.faults);
  out.single("reloads_total", "Changes of the system that were loaded.", tally.reloads);
  out.single("system_stale", "1 while the system's changed files cannot be loaded.",
             tally.is_system_stale ? 1 : 0);
  out.single("audit_failing", "1 if the last record could not be written to the audit log.",
             tally.is_log_failing ? 1 : 0);
  out.single("http_queued_states", "Posted states that wait or are being answered.", waiting);
  out.single("http_connections", "Open connections.", connections);
  out.family("http_responses_total", "counter", "Responses, by route and status code.");
  for (const auto& [labels, count] : responses_) out.count(labels, count);
  return {Status::kOk, "text/plain; version=0.0.4; charset=utf-8", out.take()};
}

}  // namespace sortie::http
