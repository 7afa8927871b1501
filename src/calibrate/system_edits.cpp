#include "calibrate/system_edits.hpp"

#include <algorithm>

#include "text/text.hpp"

namespace sortie::calibrate {

Json with_members(const Json& object, const Json& changes) {
  const auto namesake = [](const Json& among, const Json& member) {
    const auto found = std::ranges::find_if(among.items(), [&](const Json& other) {
      return same_keyword(trim(other.key()), trim(member.key()));
    });
    return found == among.items().end() ? nullptr : &*found;
  };
  Json result = Json::object();
  for (const Json& member : object.items()) {
    const Json* change = namesake(changes, member);
    result.add(member.key(), change != nullptr ? *change : member);
  }
  for (const Json& change : changes.items()) {
    if (namesake(object, change) == nullptr) result.add(change.key(), change);
  }
  return result;
}

Json member_named(const Json& object, std::string_view name) {
  for (const Json& member : object.items()) {
    if (same_keyword(trim(member.key()), name)) return member;
  }
  return Json::object();
}

Json service_json(const ServiceTime& time) {
  if (time.lognormal) {
    return Json::object(
        {{"lognormal_mean", Json::rounded(time.lognormal.mean().value(), 0)},
         {"lognormal_sd", Json::rounded(std::floor(time.lognormal.deviation().value()), 0)}});
  }
  return Json::object({{"fixed", Json::rounded(time.fixed.value(), 0)},
                       {"exp_mean", Json::rounded(time.exp_mean.value(), 0)}});
}

}  // namespace sortie::calibrate
