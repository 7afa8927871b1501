#pragma once

#include "calibrate/zoning.hpp"
#include "cli/log_flags.hpp"

// What `calibrate` reads: the logs that are its operands, and an agency's lists.
namespace sortie::cli {

inline constexpr std::size_t kMostLogFiles = 1000;

// The flags that name the lists, and say how to read them.
std::vector<Flag> list_flags();

// Every log and list that is named.
std::vector<std::filesystem::path> input_paths(const Arguments& arguments);

struct ListedInputs {
  System lists;  // Their places, fleet and unit types.
  calibrate::Zones zones;
  std::vector<std::string> assumptions;  // Those made of the lists.
  calibrate::CallLog log;                // With its units and trips.
  IndexedVector<CallTypeIndex, calibrate::LoggedType> types;
};

ListedInputs read_listed_inputs(const Arguments& arguments, bool keeps_activity);

// Throws an InputError for a flag that --system settles.
void refuse_list_flags(const Arguments& arguments);

// The log, with its units and trips, as load_log_for gives it.
calibrate::CallLog read_log_for_system(const engine::LoadedSystem& system,
                                       const Arguments& arguments);

}  // namespace sortie::cli
