#pragma once

#include <array>
#include <vector>

#include "calibrate/log/call_types.hpp"
#include "cli/arguments.hpp"
#include "engine/loaded_system.hpp"

namespace sortie::cli {

inline constexpr std::array<std::string_view, 4> kListNames{"stations", "hospitals", "units",
                                                            "zones"};

// The flags that say how a call log is read.
std::vector<Flag> log_flags();

// Without --timezone, the zone is the system's.
calibrate::LogOptions read_log_options(const Arguments& arguments,
                                       const std::optional<TimeZone>& system_zone = {});
std::vector<calibrate::TypeRule> read_type_rules(const Arguments& arguments);

std::optional<CodePage> read_code_page(const Arguments& arguments);
// What --sheet gives for a list such as "stations" or, with no name, for the log.
std::optional<std::string> read_sheet(const Arguments& arguments, std::string_view list = {});

// The files of one log, as they were typed.
calibrate::CallLog load_log(const std::vector<std::string>& paths,
                            const calibrate::LogOptions& options);

enum class UnitRows : std::uint8_t { kDrop, kKeep };

// The log's calls within the system's region, with the system's call types and on its clock.
calibrate::CallLog load_log_for(const engine::LoadedSystem& system,
                                const std::vector<std::string>& paths, const Arguments& arguments,
                                UnitRows unit_rows = UnitRows::kDrop);

}  // namespace sortie::cli
