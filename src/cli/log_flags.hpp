#pragma once

#include <filesystem>
#include <vector>

#include "calibrate/log/call_types.hpp"
#include "cli/arguments.hpp"
#include "engine/loaded_system.hpp"

namespace sortie::cli {

// The flags that say how a call log is read.
std::vector<Flag> log_flags();

calibrate::LogOptions read_log_options(const Arguments& arguments);
std::vector<calibrate::TypeRule> read_type_rules(const Arguments& arguments);

calibrate::CallLog load_log(const std::filesystem::path& path,
                            const calibrate::LogOptions& options);

// The log's calls within the system's region, with the system's call types.
calibrate::CallLog load_log_for(const engine::LoadedSystem& system,
                                const std::filesystem::path& path, const Arguments& arguments);

}  // namespace sortie::cli
