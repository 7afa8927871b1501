#pragma once

#include <filesystem>

#include "calibrate/calibration.hpp"
#include "calibrate/plans/response_plans.hpp"
#include "text/json.hpp"

namespace sortie::calibrate {

inline constexpr std::string_view kDemandFileName = "demand.csv";
inline constexpr std::string_view kMapFileName = "streets.roads";

// A system file from an agency's lists and its log. What neither tells is given a usual value,
// which is added to `assumptions`. With empty `plans`, each call takes one unit of any type.
Json new_system_json(const System& lists, const IndexedVector<CallTypeIndex, LoggedType>& types,
                     const Calibration& calibration, const ResponsePlans& plans,
                     std::vector<std::string>& assumptions);

// The system file at `path`, which holds `system`, with what the log tells in place of what it
// said, and all else kept. Its paths are made to work from `folder`.
Json recalibrated_system_json(const std::filesystem::path& path, const System& system,
                              const Calibration& calibration, const std::filesystem::path& folder);

// The system file, which is to lie in `folder`, with this as its `crews.roster`.
Json with_roster(const Json& system, const std::filesystem::path& roster,
                 const std::filesystem::path& folder);

bool names_matrix(const Json& system);

// The system file with kMapFileName, which was made from `source`, as its `travel.map`.
Json with_map(const Json& system, const std::filesystem::path& source,
              std::vector<std::string>& assumptions);

// Says how the units of a new system drive, if the log has not told.
void note_usual_travel(bool has_map, std::vector<std::string>& assumptions);

// The system file with this `timezone` in place of any other, which is added to `assumptions`.
Json with_time_zone(const Json& system, const std::string& name,
                    std::vector<std::string>& assumptions);

}  // namespace sortie::calibrate
