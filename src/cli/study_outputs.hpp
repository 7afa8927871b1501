#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

#include "cli/arguments.hpp"
#include "model/system.hpp"
#include "study/comparison.hpp"
#include "study/study.hpp"

namespace sortie::cli {

// Where `simulate` and `merge` send a study.
class StudyOutputs {
 public:
  static std::vector<Flag> flags();

  // Refuses a file that cannot be written now, rather than after hours of runs.
  explicit StudyOutputs(const Arguments& arguments);

  [[nodiscard]] bool wants_report() const { return report_.has_value(); }

  // Writes the files, then prints the comparison. Without a system the report has no maps.
  void write(const Study& study, const Comparison& comparison, const System* system) const;

 private:
  Format format_;
  std::optional<std::filesystem::path> csv_;
  std::optional<std::filesystem::path> report_;
  bool latencies_;
};

// The file that a flag names, once it is known to be writable and not that of another flag.
std::optional<std::filesystem::path> read_output_path(const Arguments& arguments,
                                                      std::string_view flag);

void refuse_to_overwrite(const Arguments& arguments, std::span<const std::filesystem::path> inputs);

}  // namespace sortie::cli
