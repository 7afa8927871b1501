#include "http/board_routes.hpp"

namespace sortie::http {

Response BoardRoutes::get(std::string_view path, std::string_view /*query*/) {
  if (path == "/") {
    return {Status::kOk, kHtmlType,
            "<!doctype html><title>Sortie</title>"
            "<a href=\"board/decision\">The latest decision</a>\n"};
  }
  if (path != "/board/decision") return error_response(Status::kNotFound, "there is no such page.");
  const transport::Latest latest = bulletin_.latest();
  return {Status::kOk, kJsonType, latest.advice ? latest.advice->json.one_line() : "null"};
}

}  // namespace sortie::http
