#include "audit/replay_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/text.hpp"

namespace sortie::audit {

Json replay_json(const ReplayResult& result) {
  Json json = Json::object({{"format", "sortie-replay/1"},
                            {"ok", result.is_ok()},
                            {"records", result.records()},
                            {"reproduced", result.reproduced},
                            {"different", result.different},
                            {"failed", result.failed},
                            {"unread", result.unread},
                            {"torn", result.torn},
                            {"lost", result.lost}});
  Json& problems = json.add("problems", Json::array());
  for (const ReplayProblem& problem : result.problems) {
    Json& item = problems.push(
        Json::object({{"line", problem.line}, {"message", as_sentence(problem.message)}}));
    if (problem.fields.empty()) continue;
    item.add("fields", Json::array(problem.fields));
    item.add("causes", Json::array(problem.causes));
    item.add("recorded", problem.recorded);
    item.add("replayed", problem.replayed);
  }
  json.add("warnings", Json::array(result.warnings));
  return json;
}

std::string replay_text(const ReplayResult& result) {
  constexpr std::size_t kMostShown = 20;
  std::string text;
  const auto add_line = [&](const std::string& line) { text += printable(line) + "\n"; };
  for (std::size_t i = 0; i < std::min(result.problems.size(), kMostShown); ++i) {
    const ReplayProblem& problem = result.problems[i];
    add_line(fmt::format("Line {}: {}", problem.line, as_sentence(problem.message)));
    if (problem.recorded.one_line() == problem.replayed.one_line()) continue;
    add_line("  recorded: " + problem.recorded.one_line());
    add_line("  replayed: " + problem.replayed.one_line());
  }
  if (result.problems.size() > kMostShown) add_line("--format json lists more.");
  for (const std::string& warning : result.warnings) add_line("Warning: " + warning + ".");
  text += fmt::format("Records reproduced: {} of {}", result.reproduced, result.records());
  if (result.different > 0) text += fmt::format("; different: {}", result.different);
  if (result.failed > 0) text += fmt::format("; could not be replayed: {}", result.failed);
  if (result.unread > 0) text += fmt::format("; of states that were never read: {}", result.unread);
  return text + "\n";
}

}  // namespace sortie::audit
