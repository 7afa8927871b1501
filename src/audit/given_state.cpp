#include "audit/given_state.hpp"

#include <sstream>

#include "formats/state_tables.hpp"
#include "text/encoding.hpp"

namespace sortie::audit {
namespace {

constexpr std::string_view kBase64Digits =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

std::string to_base64(std::string_view bytes) {
  std::string text;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char byte : bytes) {
    bits = (bits << 8U) | static_cast<unsigned char>(byte);
    for (held += 8; held >= 6; held -= 6) text += kBase64Digits[(bits >> (held - 6)) & 0x3FU];
  }
  if (held > 0) text += kBase64Digits[(bits << (6 - held)) & 0x3FU];
  while (text.size() % 4 != 0) text += '=';
  return text;
}

std::string from_base64(std::string_view text) {
  std::string bytes;
  unsigned bits = 0;
  unsigned held = 0;
  for (const char digit : text.substr(0, text.find('='))) {
    const std::size_t value = kBase64Digits.find(digit);
    if (value == std::string_view::npos) throw InputError("the state's base64 is damaged");
    bits = (bits << 6U) | static_cast<unsigned>(value);
    for (held += 6; held >= 8; held -= 8) bytes += static_cast<char>(bits >> (held - 8));
  }
  return bytes;
}

Json given_file_json(const GivenFile& file) {
  const bool is_text = is_utf8(file.bytes) && file.bytes.find('\0') == std::string::npos;
  Json json = Json::object({{"name", file.name}});
  json.add(is_text ? "text" : "base64", is_text ? file.bytes : to_base64(file.bytes));
  return json;
}

bool has_member(const Json& json, std::string_view name) {
  return json.member(name).kind() != Json::Kind::kNull;
}

GivenFile given_file_from(const Json& json) {
  const std::string& name = json.member("name").text();
  if (has_member(json, "text")) return {name, json.member("text").text()};
  if (!has_member(json, "base64")) throw InputError("the record has no state");
  return {name, from_base64(json.member("base64").text())};
}

}  // namespace

std::optional<formats::LoadedState> GivenState::read(const System& system,
                                                     const formats::SiteCodes& codes,
                                                     Findings& findings) const {
  if (refusal) {
    findings.errors.push_back(*refusal);
    return std::nullopt;
  }
  if (!tables) return formats::read_state(system, file.bytes, file.name, findings, codes);
  formats::StateTables held{path_from_utf8(file.name), {}, tables->time, tables->event};
  if (tables->calls) held.calls = path_from_utf8(tables->calls->name);
  held.open = [this](std::string_view role, const std::filesystem::path& /*path*/) {
    return std::make_unique<std::istringstream>((role == "calls" ? *tables->calls : file).bytes);
  };
  return formats::read_state(system, held, findings, codes);
}

formats::LoadedState GivenState::load(const System& system, const formats::SiteCodes& codes) const {
  Findings findings;
  std::optional<formats::LoadedState> state = read(system, codes, findings);
  findings.throw_if_failed();
  return *std::move(state);
}

Json given_state_json(const GivenState& state) {
  if (state.refusal) return Json::object({{"name", state.file.name}, {"unread", true}});
  if (!state.tables) return given_file_json(state.file);
  Json json = Json::object({{"units", given_file_json(state.file)}});
  if (state.tables->calls) json.add("calls", given_file_json(*state.tables->calls));
  if (state.tables->time) json.add("time", *state.tables->time);
  json.add("event", state.tables->event);
  return json;
}

std::optional<GivenState> given_state_from(const Json& json) {
  if (has_member(json, "unread")) return std::nullopt;
  if (!has_member(json, "units")) return GivenState{given_file_from(json)};
  GivenState::Tables tables{.event = json.member("event")};
  if (has_member(json, "calls")) tables.calls = given_file_from(json.member("calls"));
  if (has_member(json, "time")) tables.time = json.member("time").text();
  return GivenState{given_file_from(json.member("units")), std::move(tables)};
}

}  // namespace sortie::audit
