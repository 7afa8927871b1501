#pragma once

#include <string>
#include <vector>

#include "study/comparison.hpp"
#include "text/json.hpp"

// The figures of study/topics, laid out for each kind of output.
namespace sortie::render {

// A topic at one fleet size, worded once for both the text and the report.
struct TopicTable {
  struct Row {
    PolicyIndex policy;
    std::string hospital;  // Empty for the whole system.
    std::vector<std::string> cells;
    std::vector<std::string> differences;  // From the baseline. Empty if the row has none.
  };

  const Topic* topic = nullptr;
  std::vector<std::string> headings;
  std::vector<Row> rows;  // A hospital that has no data under a policy has no row.
};

std::vector<TopicTable> topic_tables(const Comparison& comparison, const FleetComparison& fleet);

// Adds a member for each of the study's topics.
void add_topics_json(const Comparison& comparison, const PolicySummary& policy, Json& result);

int json_decimals(FigureKind kind);

}  // namespace sortie::render
