#pragma once

#include <filesystem>
#include <vector>

#include "calibrate/log/call_types.hpp"
#include "cli/arguments.hpp"
#include "engine/loaded_system.hpp"

namespace sortie::cli {

// The flags that say how a call log is read.
std::vector<Flag> log_flags();

// Without --timezone, the zone is the system's.
calibrate::LogOptions read_log_options(const Arguments& arguments,
                                       const std::optional<TimeZone>& system_zone = {});
std::vector<calibrate::TypeRule> read_type_rules(const Arguments& arguments);

calibrate::CallLog load_log(const std::filesystem::path& path,
                            const calibrate::LogOptions& options);

enum class UnitRows : std::uint8_t { kDrop, kKeep };

// The log's calls within the system's region, with the system's call types and on its clock.
calibrate::CallLog load_log_for(const engine::LoadedSystem& system,
                                const std::filesystem::path& path, const Arguments& arguments,
                                UnitRows unit_rows = UnitRows::kDrop);

}  // namespace sortie::cli
