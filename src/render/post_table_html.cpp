#include <fmt/format.h>
#include <fmt/ranges.h>

#include "explain/wording.hpp"
#include "render/asset.hpp"
#include "render/html_text.hpp"
#include "render/picture/map.hpp"
#include "render/post_table.hpp"

namespace sortie::render {
namespace {

// Past this many, rows that repeat the posts above them would not fit a sheet, nor names a map.
constexpr std::size_t kMostPostsSpelledOut = 40;

// The map's symbols are defined in the decision's page.
std::string map_symbols() {
  constexpr std::string_view kEnd = "</svg>";
  const std::string page = asset("decision.html");
  const std::size_t start = page.find(R"(<svg id="symbols")");
  return page.substr(start, page.find(kEnd, start) + kEnd.size() - start);
}

Scene post_scene(const System& system, const PostList& list, bool is_first) {
  constexpr std::size_t kPostLook = 0;
  constexpr std::size_t kHospitalLook = 1;
  Scene scene{.looks = {{"disc", "available", "Post, after its rows in the table"}}};
  if (!system.hospitals.empty()) scene.looks.push_back({"cross", "hospital", "Hospital"});
  const FlatMap map(system.stations.front().location);
  if (system.travel.streets() != nullptr) {
    scene.streets = {system.travel.streets(), map, !is_first};
    // With one view, the sheets can share one drawing of the streets.
    for (const Station& station : system.stations)
      scene.in_view.push_back(map.project(station.location));
  }
  IndexedVector<StationIndex, std::vector<std::size_t>> rows(system.stations.size());
  for (std::size_t i = 0; i < list.posts.size(); ++i) rows[list.posts[i]].push_back(i + 1);
  for (const StationIndex index : rows.indices()) {
    if (rows[index].empty()) continue;
    const Station& station = system.stations[index];
    const std::string label = fmt::format("{}: {}", fmt::join(rows[index], ","), station.id);
    scene.marks.push_back({Layer::kUnit, kPostLook, map.project(station.location), label, label});
    if (rows[index].front() <= kMostPostsSpelledOut)
      scene.marks.back().prominence = Prominence::kNoted;
  }
  for (const Hospital& hospital : system.hospitals) {
    scene.marks.push_back({Layer::kHospital, kHospitalLook, map.project(hospital.location),
                           hospital.id, hospital.id});
  }
  return scene;
}

std::string post_sheet_html(const System& system, UnitTypeIndex type, const PostList& list,
                            bool is_first) {
  const bool is_spelled_out = list.posts.size() <= kMostPostsSpelledOut;
  std::string rows;
  for (std::size_t count = 1; count <= list.posts.size(); ++count) {
    rows += fmt::format(
        R"(<tr><th scope="row">{}</th><td class="post">{}</td><td class="posts">{}</td><td>{}</td></tr>)"
        "\n",
        count, as_html_line(system.stations[list.posts[count - 1]].id),
        is_spelled_out ? as_html_line(posts_text(system, list, count)) : "and those above",
        how_often_text(list, count));
  }
  return fill_page(asset("post_sheet.html"),
                   {{"type", as_html_line(system.unit_types[type])},
                    {"units", explain::counted(list.units(), "unit")},
                    {"busy", fmt::format("{:.0f}%", 100 * list.busy_fraction)},
                    {"rows", rows},
                    {"map", maps_html(post_scene(system, list, is_first))}});
}

}  // namespace

std::string post_table_html(const System& system, const PostLists& lists, bool with_move_ups) {
  std::string sheets;
  for (const UnitTypeIndex type : lists.indices()) {
    if (!lists[type].posts.empty())
      sheets += post_sheet_html(system, type, lists[type], sheets.empty());
  }
  std::string warnings;
  for (const std::string& warning : post_table_warnings(system, lists))
    warnings += fmt::format(R"(<p class="bad">{}</p>)", as_html_line(warning));
  const std::string name = system.name.empty() ? "" : ": " + system.name;
  return fill_page(asset("posts.html"), {{"title", as_html_line("Where to post units" + name)},
                                         {"style", assets({"base.css", "decision.css"})},
                                         {"symbols", map_symbols()},
                                         {"moves", with_move_ups ? "" : " hidden"},
                                         {"warnings", warnings},
                                         {"sheets", sheets}});
}

}  // namespace sortie::render
