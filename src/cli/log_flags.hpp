#pragma once

#include <filesystem>
#include <vector>

#include "cli/arguments.hpp"
#include "io/log/call_types.hpp"
#include "sortie/system.hpp"

namespace sortie::cli {

// The flags that say how a call log is read.
std::vector<Flag> log_flags();

io::LogOptions read_log_options(const Arguments& arguments);
std::vector<io::TypeRule> read_type_rules(const Arguments& arguments);

io::CallLog load_log(const std::filesystem::path& path, const io::LogOptions& options);

// The log's calls within the system's region, with the system's call types.
io::CallLog load_log_for(const api::System& system, const std::filesystem::path& path,
                         const Arguments& arguments);

}  // namespace sortie::cli
