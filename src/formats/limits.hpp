#pragma once

#include <cstddef>

#include "text/limits.hpp"

// What the readers refuse. All lie well above real use; docs/formats.md lists them.
namespace sortie::limits {

inline constexpr std::size_t kStateBytes = 8 * kMegabyte;
inline constexpr std::size_t kSystemBytes = 32 * kMegabyte;
inline constexpr std::size_t kMatrixBytes = 256 * kMegabyte;
inline constexpr std::size_t kMapBytes = 32768 * kMegabyte;
inline constexpr std::size_t kAuditedFileBytes = 1024 * kMegabyte;
inline constexpr std::size_t kDemandBytes = 256 * kMegabyte;
inline constexpr std::size_t kRosterBytes = 8 * kMegabyte;
inline constexpr std::size_t kUnpackedLogBytes = 16384 * kMegabyte;
inline constexpr std::size_t kListBytes = 32 * kMegabyte;

inline constexpr std::size_t kUnits = 2000;
inline constexpr std::size_t kCalls = 2000;
inline constexpr std::size_t kNeeds = 16;               // Of one call.
inline constexpr std::size_t kCurvePoints = 200;        // Of one call type.
inline constexpr std::size_t kShifts = 100;             // Entries for one unit.
inline constexpr std::size_t kRosterEntries = 100'000;  // Rows of a list, or cells of a grid.
inline constexpr std::size_t kUnitTypes = 2000;
inline constexpr std::size_t kCallTypes = 500;
inline constexpr std::size_t kStations = 2000;
inline constexpr std::size_t kHospitals = 500;
inline constexpr std::size_t kZones = 20'000;
inline constexpr std::size_t kMatrixPoints = 3000;
inline constexpr std::size_t kClosures = 200;
inline constexpr double kClosureRadiusMetres = 2000;
inline constexpr std::size_t kSpeedPeriods = 1000;
inline constexpr std::size_t kDemandRows = 5'000'000;
inline constexpr std::size_t kCodes = 5000;
inline constexpr std::size_t kLogRows = 20'000'000;
inline constexpr std::size_t kLogColumns = 500;
inline constexpr double kCallsPerHour = 2000;

// Products, which bound the tables that policies prepare and the time that takes.
inline constexpr std::size_t kZonesByStations = 10'000'000;
inline constexpr std::size_t kZonesByTypesByPlaces = 200'000'000;

// After this many errors a reader stops looking.
inline constexpr std::size_t kErrors = 200;

}  // namespace sortie::limits
