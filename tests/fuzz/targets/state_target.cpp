#include <optional>

#include "fuzz/targets/harness.hpp"
#include "fuzz/targets/targets.hpp"

namespace sortie::fuzz {
namespace {

void require_json_reads_back(std::string_view bytes) {
  std::optional<Json> document;
  if (!accepts([&] { document = parse_json(bytes, "state"); })) return;
  require(parse_json(document->pretty(), "copy").one_line() == document->one_line(),
          "JSON reads back as it is written");
}

}  // namespace

bool try_state(std::string_view bytes) {
  const City& city = city_for(bytes);
  Findings findings;
  const auto loaded = formats::read_state(city.system, bytes, "state", findings, city.codes);
  require(loaded.has_value() == findings.errors.empty(), "there is a state or else an error");
  if (pick(bytes, 5) == 0) require_json_reads_back(bytes);
  if (loaded) require_sound_state(city.system, loaded->state, bytes);
  return loaded.has_value();
}

}  // namespace sortie::fuzz
