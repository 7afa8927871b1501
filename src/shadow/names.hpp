#pragma once

#include <array>
#include <string_view>

#include "shadow/tally.hpp"

namespace sortie::shadow {

struct Name {
  std::string_view key;  // In JSON.
  std::string_view words;
};

// Each is in the order of its enum.
inline constexpr std::array<Name, kOrderKinds> kOrderNames{{
    {"dispatch", "Send a unit"},
    {"hold", "Hold a call"},
    {"diversion", "Divert a unit"},
    {"swap", "Swap units"},
    {"station", "Station after a job"},
    {"move_up", "Move up"},
    {"home", "Home at end of shift"},
    {"break", "Begin a break"},
}};

inline constexpr std::array<Name, kDoubts> kDoubtNames{{
    {"call_gone", "The call left the list, and no unit is seen to have gone"},
    {"not_asked", "The call got a unit that came free between two states"},
    {"sent_to_call", "The unit had a call before the next state"},
    {"unit_gone", "The unit went out of service"},
    {"withdrawn", "The advice was withdrawn within the time to act"},
    {"gap", "The log has a gap, or its clock goes back"},
    {"log_ends", "The log ends"},
}};

inline constexpr std::array<Name, Stake::kKinds> kStakeNames{{
    {"costlier", "Costlier, by the alternatives (weighted minutes)"},
    {"cost_too_close", "Too close to call, by the alternatives"},
    {"later", "Later at the call, by arrival times"},
    {"sooner", "Sooner at the call, by arrival times"},
    {"arrival_too_close", "Too close to call, by arrival times"},
    {"unpriced", "Neither way gives a figure"},
}};

}  // namespace sortie::shadow
