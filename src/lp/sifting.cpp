#include "lp/sifting.hpp"

#include <algorithm>
#include <optional>

namespace sortie::lp {
namespace {

constexpr std::size_t kLeastReserve = 2000;
constexpr std::size_t kLeastReservePerRow = 20;
constexpr std::size_t kColumnsPerDeadlineCheck = 4096;

// Of the columns offered, the best in each row. The best overall tend to be near copies of one
// another, of which the basis can use only one.
class RowChampions {
 public:
  explicit RowChampions(const ScaledProgram& program)
      : program_(program), champions_(program.row_count()) {}

  // A column stands for one row only: the one whose champion it beats by the most.
  void offer(Variable variable, double merit) {
    Champion* weakest = &without_row_;
    for (const auto& entry : program_.column(variable)) {
      Champion& champion = champions_[entry.index];
      if (weakest == &without_row_ || champion.merit < weakest->merit) weakest = &champion;
    }
    if (merit > weakest->merit) *weakest = {variable, merit};
  }

  template <typename Visitor>
  void for_each(Visitor visit) const {
    for (const Champion& champion : champions_) {
      if (champion.variable) visit(*champion.variable);
    }
    if (without_row_.variable) visit(*without_row_.variable);
  }

 private:
  struct Champion {
    std::optional<Variable> variable;
    double merit = -kInfinity;
  };

  const ScaledProgram& program_;
  IndexedVector<RowIndex, Champion> champions_;
  Champion without_row_;
};

}  // namespace

bool is_wide(std::size_t row_count, std::size_t column_count) {
  return column_count >= std::max(kLeastReserve, kLeastReservePerRow * row_count);
}

// Columns that lower the cost stay in play, as the dual method wants them at their upper bounds. So
// do those with one entry, which are often what makes a program feasible.
void hold_back_columns(Workspace& work) {
  const ScaledProgram& program = work.program();
  if (!is_wide(program.row_count(), program.column_count())) return;
  RowChampions cheapest(program);
  IndexSet<Variable> reserve;
  reserve.reset(program.variable_count());
  std::size_t count = 0;
  for (const Variable variable : program.variables()) {
    const auto [rise, fall] = work.values().freedom(variable);
    if (!rise || fall || program.costs()[variable] < 0 || program.column(variable).size() < 2)
      continue;
    reserve.insert(variable);
    cheapest.offer(variable, -program.costs()[variable]);
    ++count;
  }
  if (!is_wide(program.row_count(), count) || 4 * count < 3 * program.column_count()) return;
  cheapest.for_each([&](Variable variable) { reserve.erase(variable); });
  work.hold_back(std::move(reserve));
}

bool call_up_attractive(Workspace& work, const Deadline& deadline) {
  RowChampions champions(work.program());
  std::size_t priced = 0;
  work.reserve().for_each([&](Variable variable) {
    if (++priced % kColumnsPerDeadlineCheck == 0) deadline.check();
    const Freedom freedom = work.values().freedom(variable);
    if (!freedom.rise && !freedom.fall) return;
    const double attraction = freedom.attraction(work.costs().price(work.program(), variable));
    if (attraction > tolerance::kOptimality) champions.offer(variable, attraction);
  });
  bool any = false;
  champions.for_each([&](Variable variable) {
    work.call_up(variable);
    any = true;
  });
  return any;
}

void call_up_all(Workspace& work) {
  work.reserve().for_each([&](Variable variable) { work.call_up(variable); });
}

}  // namespace sortie::lp
