#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "study/results.hpp"

namespace sortie {

// The results as CSV, a row for each run. Latencies differ from one time to the next, so they are
// written only on request; without them, the same study always gives the same bytes.
std::string run_table(const StudyResults& results, bool with_latencies);

// The union of tables that run_table wrote. A run that appears twice counts once. Throws InputError
// if a file is not such a table, or the files are not parts of one study.
StudyResults merge_run_tables(std::span<const std::filesystem::path> paths);

}  // namespace sortie
