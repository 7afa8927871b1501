#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/types.hpp"

// The figures that a study has only where its system uses some feature. They are defined in
// topics.cpp alone: the CSV, merging, the JSON, the text, the report and the library all follow.
namespace sortie {

class Simulation;
struct Setting;
struct System;

// A finished run that began from fleet_at_home().
struct Measured {
  const System& system;
  const Setting& setting;
  const Simulation& simulation;
  std::optional<HospitalIndex> hospital{};  // Set for a figure of that one alone.
};

// Counts are added up over the runs. The others are averaged, and set against the baseline's.
enum class FigureKind : std::uint8_t { kCount, kNumber, kShare, kSeconds };

struct TopicFigure {
  std::string_view name;     // In the CSV, the JSON and the library. No two figures share one.
  std::string_view heading;  // For a person. Its unit is added.
  FigureKind kind;
  double (*measure)(const Measured& run);  // NaN if the run has no data for it.
};

// Figures that are shown together.
struct Topic {
  std::string_view name;  // In the JSON.
  std::string_view title;
  std::string_view note;
  bool (*applies_to)(const System& system);
  std::span<const TopicFigure> figures;
  bool is_by_hospital = false;  // Whether it is also measured for each hospital.
};

std::span<const Topic> topics();

// The figure that gives a run with a roster its crew-days.
inline constexpr std::string_view kUnitsOnDuty = "units_on_duty";

// A figure of the whole system, or of one hospital.
struct FigureColumn {
  const Topic* topic = nullptr;
  const TopicFigure* figure = nullptr;
  std::string hospital;  // Empty for the whole system.

  // "handover_s", or "handover_s:H2".
  [[nodiscard]] std::string name() const;
  friend bool operator==(const FigureColumn&, const FigureColumn&) = default;
};
using FigureIndex = Index<struct FigureTag>;
using FigureColumns = IndexedVector<FigureIndex, FigureColumn>;

// Topic by topic: the whole system's figures, and then each hospital's.
FigureColumns figure_columns(const System& system);
std::optional<FigureColumn> find_figure_column(std::string_view name);

// In the order of figure_columns(whole). The run may have had only a part of that system's fleet.
IndexedVector<FigureIndex, double> measure_figures(const System& whole, const Measured& run);

// Whether the columns are those of a system with response plans, whose needs are scored.
bool counts_needs(const FigureColumns& columns);

}  // namespace sortie
