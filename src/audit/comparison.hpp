#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"

namespace sortie::audit {

// The members in which a replayed decision or error differs from the recorded one. Time and work do
// not count, nor do fields that the record lacks because they came with a later release. Sentences
// count only if `with_wording`.
std::vector<std::string> differing_fields(const io::Json& recorded, const io::Json& replayed,
                                          bool with_wording);

}  // namespace sortie::audit
