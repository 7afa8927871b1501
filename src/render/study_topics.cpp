#include "render/study_topics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "render/study_wording.hpp"

namespace sortie::render {
namespace {

// A topic's columns for the whole system, or for one hospital.
struct FigureGroup {
  std::string_view hospital;
  std::vector<FigureIndex> columns;
};

// The whole system comes first. Empty if the study lacks the topic.
std::vector<FigureGroup> groups_of(const FigureColumns& columns, const Topic& topic) {
  std::vector<FigureGroup> groups(1);
  for (const FigureIndex index : columns.indices()) {
    const FigureColumn& column = columns[index];
    if (column.topic != &topic) continue;
    const auto found = std::ranges::find(groups, column.hospital, &FigureGroup::hospital);
    FigureGroup& group = found != groups.end() ? *found : groups.emplace_back();
    group.hospital = column.hospital;
    group.columns.push_back(index);
  }
  if (groups.front().columns.empty()) groups.clear();
  return groups;
}

std::string topic_heading(const TopicFigure& figure) {
  std::string heading(figure.heading);
  if (figure.kind == FigureKind::kShare) heading += " (%)";
  if (figure.kind == FigureKind::kSeconds) heading += " (min)";
  return heading;
}

std::string topic_cell(FigureKind kind, const Estimate& estimate, bool is_difference) {
  if (kind == FigureKind::kCount) return is_difference ? "" : figure_cell(estimate.value, 0);
  if (kind == FigureKind::kSeconds)
    return scaled_cell(estimate, 1 / kMinute.value(), is_difference);
  return scaled_cell(estimate, kind == FigureKind::kShare ? 100 : 1, is_difference);
}

TopicTable::Row topic_row(const Comparison& comparison, const FleetComparison& fleet,
                          const PolicySummary& policy, const FigureGroup& group) {
  TopicTable::Row row{.policy = policy.policy, .hospital = std::string(group.hospital)};
  const std::optional<Contrasts>& paired = fleet.against_baseline(policy);
  for (const FigureIndex index : group.columns) {
    const FigureKind kind = comparison.columns[index].figure->kind;
    row.cells.push_back(topic_cell(kind, policy.figures[index], false));
    if (paired && group.hospital.empty())
      row.differences.push_back(topic_cell(kind, paired->figures[index].difference, true));
  }
  return row;
}

void add_group_json(const Comparison& comparison, const PolicySummary& policy,
                    const FigureGroup& group, Json& json) {
  for (const FigureIndex index : group.columns) {
    const TopicFigure& figure = *comparison.columns[index].figure;
    const std::string name(figure.name);
    const int decimals = json_decimals(figure.kind);
    json.add(name, Json::rounded(policy.figures[index].value, decimals));
    if (figure.kind != FigureKind::kCount)
      json.add(name + "_se", Json::rounded(policy.figures[index].standard_error, decimals));
  }
}

}  // namespace

std::vector<TopicTable> topic_tables(const Comparison& comparison, const FleetComparison& fleet) {
  std::vector<TopicTable> tables;
  for (const Topic& topic : topics()) {
    const std::vector<FigureGroup> groups = groups_of(comparison.columns, topic);
    if (groups.empty()) continue;
    TopicTable table{.topic = &topic};
    for (const FigureIndex index : groups.front().columns)
      table.headings.push_back(topic_heading(*comparison.columns[index].figure));
    for (const PolicySummary& policy : fleet.policies) {
      const auto has_data = [&](FigureIndex index) { return policy.figures[index].value > 0; };
      for (const FigureGroup& group : groups) {
        if (group.hospital.empty() || std::ranges::any_of(group.columns, has_data))
          table.rows.push_back(topic_row(comparison, fleet, policy, group));
      }
    }
    tables.push_back(std::move(table));
  }
  return tables;
}

void add_topics_json(const Comparison& comparison, const PolicySummary& policy, Json& result) {
  for (const Topic& topic : topics()) {
    const std::vector<FigureGroup> groups = groups_of(comparison.columns, topic);
    if (groups.empty()) continue;
    Json& json = result.add(std::string(topic.name), Json::object());
    add_group_json(comparison, policy, groups.front(), json);
    if (!topic.is_by_hospital) continue;
    Json& hospitals = json.add("by_hospital", Json::array());
    for (const FigureGroup& group : std::span(groups).subspan(1)) {
      add_group_json(comparison, policy, group,
                     hospitals.push(Json::object({{"hospital", group.hospital}})));
    }
  }
}

int json_decimals(FigureKind kind) {
  if (kind == FigureKind::kCount) return 0;
  return kind == FigureKind::kSeconds ? 3 : 6;
}

}  // namespace sortie::render
