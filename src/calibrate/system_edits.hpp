#pragma once

#include "model/service_time.hpp"
#include "text/json.hpp"

// Changing a system file, in which the user may have spelled the names in any way.
namespace sortie::calibrate {

// The object with each member of `changes` in place of its own of that name, or after them.
Json with_members(const Json& object, const Json& changes);

// A member, however its name is spelled. An empty object if there is none.
Json member_named(const Json& object, std::string_view name);

Json service_json(const ServiceTime& time);

}  // namespace sortie::calibrate
