#pragma once

#include <string>
#include <vector>

#include "text/json.hpp"

namespace sortie::audit {

// The members in which a replayed decision or error differs from the recorded one. Time and work do
// not count, nor do fields that the record lacks because they came with a later release, unless
// they change what an order means. Sentences count only if `with_wording`.
std::vector<std::string> differing_fields(const Json& recorded, const Json& replayed,
                                          bool with_wording);

}  // namespace sortie::audit
