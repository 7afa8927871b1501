#include "http/board_routes.hpp"

#include <fmt/format.h>

#include "render/board/board.hpp"
#include "text/text.hpp"

namespace sortie::http {
namespace {

Json seconds_since(os::Clock::time_point moment) {
  return Json::rounded(std::chrono::duration<double>(os::Clock::now() - moment).count(), 3);
}

}  // namespace

BoardRoutes::BoardRoutes(const transport::Bulletin& bulletin)
    : bulletin_(bulletin),
      run_(std::to_string(std::chrono::system_clock::now().time_since_epoch().count())) {}

Response BoardRoutes::get(std::string_view path, std::string_view query) {
  if (path == "/") return {Status::kOk, kHtmlType, render::board_page()};
  if (path != "/board/news") return error_response(Status::kNotFound, "there is no such page.");
  const transport::Latest latest = bulletin_.latest();
  if (!latest.system) return error_response(Status::kUnavailable, "no system is loaded yet.");
  refresh(latest);
  return {Status::kOk, kJsonType, news(latest, query)};
}

// Advice is drawn on the system that it was given for, even after a reload.
void BoardRoutes::refresh(const transport::Latest& latest) {
  const std::shared_ptr<const System>& system =
      latest.advice ? latest.advice->answer.system : latest.system;
  if (system == system_ && latest.advice == advice_) return;
  if (system != system_) ground_ = {ground_.edition + 1, render::board_ground(*system).one_line()};
  const engine::Answer none{};
  view_ = {view_.edition + 1,
           render::board_view(*system, latest.advice ? latest.advice->answer : none).one_line()};
  system_ = system;
  advice_ = latest.advice;
}

// The query says which editions the page has, and those are not sent again.
std::string BoardRoutes::news(const transport::Latest& latest, std::string_view query) const {
  Json status = Json::object();
  status.add("run", run_);
  if (advice_) {
    status.add("age", seconds_since(advice_->given));
    status.add("speed", advice_->json.member(kClockSpeed));
  }
  if (latest.rejection && (!advice_ || latest.rejection->serial > advice_->serial))
    status.add("refusal", printable(latest.rejection->message));
  const auto part = [&](std::string_view name, const Document& document) {
    const bool has_it = form_field(query, name) == std::to_string(document.edition);
    if (has_it) return std::string();
    return fmt::format(R"(,"{}":{{"edition":{},"content":{}}})", name, document.edition,
                       document.json);
  };
  return fmt::format(R"({{"status":{}{}{}}})", status.one_line(), part("ground", ground_),
                     part("view", view_));
}

}  // namespace sortie::http
