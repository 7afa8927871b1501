#pragma once

#include <string>

#include "model/system.hpp"
#include "study/comparison.hpp"
#include "study/portrait.hpp"

namespace sortie::render {

// One page that needs no other file and no network. Without a system, as after a merge, it has
// neither maps nor targets.
std::string html_report(const Comparison& comparison, const System* system,
                        const Portraits& portraits);

}  // namespace sortie::render
