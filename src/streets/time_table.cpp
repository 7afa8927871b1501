#include "streets/time_table.hpp"

#include <limits>
#include <utility>

#include "base/elementary.hpp"
#include "base/simd.hpp"
#include "base/stable_sort.hpp"

namespace sortie::streets {
namespace {

// Nearer points would add nothing.
constexpr double kLeastSpacingKm = 0.25;
// Of many closed segments, only the fastest count here. Each takes two passes over the hierarchy.
constexpr std::size_t kMostClosedSegments = 100;

// The centre, and then spots that fill the disc evenly, as the seeds of a sunflower do.
void add_spots(const Location& centre, double radius_km, std::size_t count,
               std::vector<Location>& spots) {
  constexpr double kGoldenAngle = 137.508;
  const FlatMap map(centre);
  spots.push_back(centre);
  for (std::size_t i = 1; i < count; ++i) {
    const double km = radius_km * std::sqrt(static_cast<double>(i) / static_cast<double>(count));
    const elementary::Direction towards =
        elementary::direction(kGoldenAngle * static_cast<double>(i));
    spots.push_back(map.locate({km * towards.cos, km * towards.sin}));
  }
}

std::vector<Location> choose_points(const System& system) {
  constexpr std::size_t kSpots = 10 * TimeTable::kMostPoints;
  // Real calls do not keep to a zone that is a mere point, nor to any in a system without zones.
  constexpr double kLeastZoneKm = 0.5;
  constexpr double kAroundStationKm = 4;
  std::vector<Location> spots;
  for (const Station& station : system.stations) spots.push_back(station.location);
  for (const Hospital& hospital : system.hospitals) spots.push_back(hospital.location);
  const std::size_t sites = spots.size();
  for (const Zone& zone : system.zones)
    add_spots(zone.centre, std::max(zone.radius_km, kLeastZoneKm), kSpots / system.zones.size(),
              spots);
  for (std::size_t i = 0; system.zones.empty() && i < sites; ++i)
    add_spots(Location(spots[i]), kAroundStationKm, kSpots / sites, spots);

  std::vector<Location> points;
  std::vector<double> gaps(spots.size(), std::numeric_limits<double>::infinity());
  const auto take = [&](std::size_t spot) {
    points.push_back(spots[spot]);
    for (std::size_t i = 0; i < spots.size(); ++i)
      gaps[i] = std::min(gaps[i], distance_km(spots[i], spots[spot]));
  };
  for (std::size_t i = 0; sites <= TimeTable::kMostPoints / 2 && i < sites; ++i) {
    if (gaps[i] > 0) take(i);
  }
  while (points.size() < TimeTable::kMostPoints) {
    const auto widest = std::ranges::max_element(gaps);
    if (*widest < kLeastSpacingKm) break;
    take(static_cast<std::size_t>(widest - gaps.begin()));
  }
  return points;
}

// Times between any junctions and the points of a table.
class PointTimes {
 public:
  PointTimes(const Network& network, std::span<const Location> points, double off_street_kmh)
      : network_(network), frontier_(network.graph.junctions.size()) {
    for (const Location& point : points)
      accesses.push_back(access_of(network, {}, point, off_street_kmh));
  }

  // Of trips from the seeds to every point, or to them from every point.
  std::vector<Ticks> times(Direction direction, std::span<const Reach> seeds) {
    std::optional<Descent>& descent = descents_[static_cast<std::size_t>(direction)];
    if (!descent) {
      std::vector<std::vector<Reach>> places;
      for (const Access& access : accesses)
        places.push_back(seeds_of(network_.graph, access, opposite(direction)));
      descent.emplace(network_.hierarchy, opposite(direction), places);
    }
    return descent->times(network_.hierarchy.climb(direction, seeds, frontier_));
  }

  std::vector<Access> accesses;

 private:
  const Network& network_;
  Frontier frontier_;
  std::array<std::optional<Descent>, 2> descents_;
};

std::vector<Step> fastest_closed_steps(const Graph& graph, std::vector<SegmentIndex> closed) {
  stably_sort(closed, std::less(), [&](SegmentIndex index) {
    const Segment& segment = graph.segments[index];
    return -graph.length_km(index) / (1.0 + std::min(segment.forward, segment.backward));
  });
  closed.resize(std::min(closed.size(), kMostClosedSegments));
  std::vector<Step> steps;
  for (const SegmentIndex segment : closed) {
    for (const bool is_forward : {true, false}) {
      if (graph.segments[segment].time(is_forward) < kNever) steps.push_back({segment, is_forward});
    }
  }
  return steps;
}

// Strikes out the trips of a row that take `head` to the end of a closed step, and `tails` from it.
SORTIE_VECTORISED void strike_out(std::span<Ticks> row, Ticks head, std::span<const Ticks> tails) {
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = head + tails[i] == row[i] ? kNever : row[i];
}

SORTIE_VECTORISED void go_round(std::span<Ticks> row, Ticks head, std::span<const Ticks> tails) {
  for (std::size_t i = 0; i < row.size(); ++i) row[i] = std::min(row[i], head + tails[i]);
}

// The quickest chains of the trips that are left, by Floyd and Warshall's algorithm. They are
// between the places where the points join the streets, since a trip by way of one does not turn
// off there.
std::vector<Ticks> times_on_streets(std::vector<Ticks> times, std::vector<Access> accesses,
                                    const Setting& setting) {
  const std::size_t count = accesses.size();

  const auto row = [&](std::size_t from) { return std::span(times).subspan(from * count, count); };
  std::vector<Ticks> off_street;
  for (Access& access : accesses) {
    off_street.push_back(std::exchange(access.off_time, 0));
    access.off_km = 0;
  }
  std::vector<std::size_t> struck;
  for (std::size_t from = 0; from < count; ++from) {
    if (std::ranges::count(row(from), kNever) > 0) struck.push_back(from);
    for (std::size_t to = 0; to < count; ++to) {
      Ticks& time = row(from)[to];
      if (accesses[from].segment == accesses[to].segment) {
        time =
            local_trip(setting.network.graph, accesses[from], accesses[to], setting.off_street_kmh)
                .time;
      } else if (time < kNever) {
        time -= std::min(time, off_street[from] + off_street[to]);
      }
    }
  }
  for (std::size_t via = 0; via < count; ++via) {
    if (setting.closed.contain(accesses[via].segment)) continue;
    for (const std::size_t from : struck) go_round(row(from), row(from)[via], row(via));
  }
  return times;
}

}  // namespace

std::shared_ptr<const Roads> TimeTable::as_matrix(double off_street_kmh) const {
  std::vector<Seconds> seconds;
  seconds.reserve(times.size());
  for (const Ticks time : times)
    seconds.push_back(time < kNever ? seconds_of(time) : Seconds::infinite());
  return std::make_shared<const Roads>(
      IndexedVector<PointIndex, Location>(points.begin(), points.end()), std::move(seconds),
      off_street_kmh);
}

TimeTable make_table(const Network& network, const System& system, const Progress& progress) {
  const TimeTable table{choose_points(system), {}};
  const double off_street_kmh = system.travel.speed_kmh;
  PointTimes points(network, table.points, off_street_kmh);
  std::vector<Ticks> times;
  for (const Access& from : points.accesses) {
    const std::vector<Ticks> row =
        points.times(Direction::kFrom, seeds_of(network.graph, from, Direction::kFrom));
    for (std::size_t to = 0; to < row.size(); ++to) {
      times.push_back(std::min(
          row[to], local_trip(network.graph, from, points.accesses[to], off_street_kmh).time));
    }
    progress(static_cast<double>(times.size()) / static_cast<double>(row.size() * row.size()));
  }
  return {table.points, SharedList<Ticks>::of(std::move(times))};
}

TimeTable with_detours(const TimeTable& table, const Setting& setting) {
  const Graph& graph = setting.network.graph;
  const std::size_t count = table.points.size();
  const SharedList<Ticks>& open = table.times;
  std::vector<Ticks> times(open.begin(), open.end());
  const auto row = [&](std::size_t from) { return std::span(times).subspan(from * count, count); };
  PointTimes points(setting.network, table.points, setting.off_street_kmh);
  for (const Step& step : fastest_closed_steps(graph, setting.closed.all)) {
    const Segment& segment = graph.segments[step.segment];
    const JunctionIndex start = step.is_forward ? segment.from : segment.to;
    const JunctionIndex end = step.is_forward ? segment.to : segment.from;
    const std::vector<Ticks> heads =
        points.times(Direction::kTo, {{{start, segment.time(step.is_forward), start}}});
    const std::vector<Ticks> tails = points.times(Direction::kFrom, {{{end, 0, end}}});
    for (std::size_t from = 0; from < count; ++from) strike_out(row(from), heads[from], tails);
  }

  const std::vector<Ticks> ways_round = times_on_streets(times, points.accesses, setting);
  for (std::size_t cell = 0; cell < open.size(); ++cell) {
    if (times[cell] < kNever) continue;
    const Ticks off_street =
        points.accesses[cell / count].off_time + points.accesses[cell % count].off_time;
    times[cell] = std::clamp(ways_round[cell] + off_street, open[cell], kNever);
  }
  return {table.points, SharedList<Ticks>::of(std::move(times))};
}

}  // namespace sortie::streets
