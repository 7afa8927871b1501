#include "calibrate/log/other_services.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calibrate/log/label_columns.hpp"
#include "calibrate/log/vocabulary.hpp"
#include "text/text.hpp"

namespace sortie::calibrate {
namespace {

// A column that says of some rows whose calls they are.
struct ServiceColumn {
  const SampledColumn* column;
  std::vector<Service> services;  // For each sampled row.

  [[nodiscard]] std::size_t count(Service service) const {
    return static_cast<std::size_t>(std::ranges::count(services, service));
  }
};

std::vector<ServiceColumn> find_service_columns(const LogSample& sample) {
  constexpr std::size_t kFewValues = 12;
  std::vector<ServiceColumn> found;
  for (const SampledColumn& column : sample.columns()) {
    const ColumnName& name = column.name;
    if (formats::is_named_for_unit(name) || formats::is_named_for_base(name) ||
        formats::is_named_for_hospital(name) || formats::is_named_for_address(name) ||
        name.has({"dispos", "source", "method"})) {
      continue;
    }
    const bool is_named =
        is_named_for_category(name) ||
        name.has({"agency", "service", "discipline", "depart", "descri", "complaint"});
    if (!is_named && column.distinct() > kFewValues) continue;
    ServiceColumn next{&column, {}};
    for (const std::string& cell : column.cells) next.services.push_back(service_of(cell));
    const std::size_t medical = next.count(Service::kMedical);
    const std::size_t other = next.count(Service::kOther);
    // A fire department may put its name on every row.
    if (medical + other == 0 || 50 * other >= 49 * sample.rows()) continue;
    if (is_named || (medical > 0 && other > 0)) found.push_back(std::move(next));
  }
  return found;
}

// Filters for the commonest values of one service. "EMS: FALL" gives "EMS:*".
std::vector<RowFilter> filters_for(const SampledColumn& column, Service service, std::size_t most) {
  std::vector<RowFilter> filters;
  for (const auto& [value, count] : column.ranked_values()) {
    if (filters.size() == most || service_of(value) != service) continue;
    const std::string_view head = value.substr(0, value.find(':'));
    std::string pattern = head != value && service_of(head) == service ? std::string(head) + ":*"
                                                                       : std::string(value);
    if (std::ranges::count(filters, pattern, &RowFilter::pattern) > 0) continue;
    filters.push_back({column.title, std::move(pattern), service == Service::kOther});
  }
  return filters;
}

struct Suggestion {
  std::vector<RowFilter> filters;
  std::size_t kept = 0;
  std::ptrdiff_t merit = PTRDIFF_MIN;
};

// Rows of no known service are worth keeping if they are the most, as where each has a complaint.
Suggestion try_filters(const LogSample& sample, std::vector<RowFilter> filters,
                       const std::vector<Service>& services) {
  const bool keeps_unknown = std::ranges::count(services, Service::kUnknown) >
                             std::ranges::count(services, Service::kMedical);
  const RowSieve sieve(sample, filters);
  // Each flag must be worth a row in fifty.
  const auto cost = static_cast<std::ptrdiff_t>(filters.size() * sample.rows() / 50);
  Suggestion tried{std::move(filters), 0, -cost};
  for (std::size_t row = 0; row < sample.rows(); ++row) {
    if (!sieve.passes(sample.row(row))) continue;
    ++tried.kept;
    if (services[row] == Service::kOther) --tried.merit;
    if (services[row] == Service::kMedical || (services[row] == Service::kUnknown && keeps_unknown))
      ++tried.merit;
  }
  return tried;
}

Suggestion best_filters(const LogSample& sample, const std::vector<ServiceColumn>& columns,
                        const std::vector<Service>& services) {
  constexpr std::size_t kMostFlags = 4;
  constexpr std::size_t kMostColumns = 8;
  Suggestion best;
  for (const Service service : {Service::kMedical, Service::kOther}) {
    for (const ServiceColumn& each :
         std::span(columns).first(std::min(columns.size(), kMostColumns))) {
      const std::vector<RowFilter> filters = filters_for(*each.column, service, kMostFlags);
      for (auto end = filters.begin(); end != filters.end();) {
        Suggestion tried = try_filters(sample, {filters.begin(), ++end}, services);
        if (tried.kept > 0 && tried.merit > best.merit) best = std::move(tried);
      }
    }
  }
  return best;
}

}  // namespace

void warn_of_other_services(const LogSample& sample, const LogOptions& options,
                            LogAccount& account) {
  const std::vector<ServiceColumn> columns = find_service_columns(sample);
  std::vector<Service> services(sample.rows());
  for (const ServiceColumn& each : columns) {
    const auto is_on_it = [&](const RowFilter& filter) {
      return sample.find(filter.column) == each.column;
    };
    if (std::ranges::any_of(options.filters, is_on_it)) return;
    for (std::size_t row = 0; row < services.size(); ++row)
      services[row] = std::max(services[row], each.services[row]);
  }
  const RowSieve sieve(sample, options.filters);
  std::vector<std::size_t> others;
  for (std::size_t row = 0; row < services.size(); ++row) {
    if (services[row] == Service::kOther && sieve.passes(sample.row(row))) others.push_back(row);
  }
  // Ambulances go to some fires, so it takes more of them where nothing is marked as medical.
  const bool has_medical = std::ranges::count(services, Service::kMedical) > 0;
  if (others.size() * (has_medical ? 50 : 10) < sample.rows()) return;
  const Suggestion best = best_filters(sample, columns, services);
  std::string flags;
  for (const RowFilter& filter : best.filters) {
    flags += fmt::format(R"( --where "{}{}={}")", printable(filter.column),
                         filter.excludes ? "!" : "", printable(filter.pattern));
  }
  const SampledColumn& column =
      *std::ranges::find(columns, Service::kOther, [&](const ServiceColumn& each) {
         return each.services[others.front()];
       })->column;
  account.warnings.push_back(fmt::format(
      "The column {} has calls such as {} among the medical ones, and all are counted. {}",
      in_quotes(column.title), in_quotes(column.cells[others.front()]),
      flags.empty()
          ? "--where keeps only some."
          : fmt::format("To keep only some, add for example{}, which keeps about {}% of the rows.",
                        flags, 100 * best.kept / sample.rows())));
}

}  // namespace sortie::calibrate
