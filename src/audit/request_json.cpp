#include "audit/request_json.hpp"

#include "audit/base64.hpp"
#include "text/encoding.hpp"

namespace sortie::audit {
namespace {

Json given_file_json(const engine::GivenFile& file) {
  const bool is_text = is_utf8(file.bytes) && file.bytes.find('\0') == std::string::npos;
  Json json = Json::object({{"name", file.name}});
  json.add(is_text ? "text" : "base64", is_text ? file.bytes : to_base64(file.bytes));
  return json;
}

bool has_member(const Json& json, std::string_view name) {
  return json.member(name).kind() != Json::Kind::kNull;
}

engine::GivenFile given_file_from(const Json& json) {
  const std::string& name = json.member("name").text();
  if (has_member(json, "text")) return {name, json.member("text").text()};
  if (!has_member(json, "base64")) throw InputError("the record has no state");
  return {name, from_base64(json.member("base64").text())};
}

}  // namespace

Json request_json(const engine::Request& request) {
  if (request.refusal) return Json::object({{"name", request.file.name}, {"unread", true}});
  if (!request.tables) return given_file_json(request.file);
  Json json = Json::object({{"units", given_file_json(request.file)}});
  if (request.tables->calls) json.add("calls", given_file_json(*request.tables->calls));
  if (request.tables->hospitals) json.add("hospitals", given_file_json(*request.tables->hospitals));
  if (request.tables->time) json.add("time", *request.tables->time);
  json.add("event", request.tables->event);
  return json;
}

std::optional<engine::Request> request_from(const Json& json) {
  if (has_member(json, "unread")) return std::nullopt;
  if (!has_member(json, "units")) return engine::Request{given_file_from(json)};
  engine::Request::Tables tables{.event = json.member("event")};
  if (has_member(json, "calls")) tables.calls = given_file_from(json.member("calls"));
  if (has_member(json, "hospitals")) tables.hospitals = given_file_from(json.member("hospitals"));
  if (has_member(json, "time")) tables.time = json.member("time").text();
  return engine::Request{given_file_from(json.member("units")), std::move(tables)};
}

}  // namespace sortie::audit
