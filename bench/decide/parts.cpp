// The parts of a decision, at the paper's horizon.

#include <benchmark/benchmark.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/system_reader.hpp"
#include "policy/agenda.hpp"
#include "policy/ranking.hpp"
#include "solve/itinerary/master.hpp"
#include "solve/itinerary/seed_columns.hpp"
#include "solve/stage/horizon.hpp"
#include "workload.hpp"

namespace sortie::bench {
namespace {

void sampling(benchmark::State& run) {
  const Workload& load = workload(30);
  for (std::size_t i = 0; run.KeepRunning(); ++i) {
    benchmark::DoNotOptimize(sample_scenario(load.system, load.states.back(), {}, i));
  }
}
BENCHMARK(sampling)->Unit(benchmark::kMicrosecond);

void cover_model(benchmark::State& run) {
  const Workload& load = workload(30);
  const CoverModel model(load.system, mean_job_time(load.system));
  for (std::size_t i = 0; run.KeepRunning(); ++i) {
    const State& state = load.states[i % load.states.size()];
    const Question question = Agenda(load.system, {}, state).next_question().value();
    benchmark::DoNotOptimize(ask_cover_model(model, load.system, state, question, {}));
  }
}
BENCHMARK(cover_model)->Unit(benchmark::kMicrosecond);

// One root of the itinerary model, with the columns that each round of pricing gave it.
struct RecordedRoot {
  explicit RecordedRoot(const Workload& load)
      : geometry(load.system),
        question(Agenda(load.system, {}, load.states.back()).next_question().value()),
        network(load.system, geometry, {}, load.states.back(), question,
                sample_scenario(load.system, load.states.back(), {}, 0), {}),
        enumerator(network, {}),
        master(network, {}) {
    itinerary::seed_columns(network, master, {});
    do {
      master.solve({});
      rounds.push_back(price());
      for (const itinerary::Itinerary& column : rounds.back()) master.add(column);
    } while (!rounds.back().empty());
  }

  std::vector<itinerary::Itinerary> price() {
    std::vector<itinerary::Itinerary> columns;
    enumerator.set_prices(master.request_prices());
    for (const itinerary::StartIndex start : network.starts().indices()) {
      const double cutoff = master.unit_price(network.starts()[start].unit) - master.tolerance();
      const auto* found = enumerator.best(start, cutoff, itinerary::Enumerator::kUnlimited, {});
      if (found != nullptr) columns.push_back(*found);
    }
    return columns;
  }

  Geometry geometry;
  Question question;
  itinerary::Network network;
  itinerary::Enumerator enumerator;
  itinerary::Master master;
  std::vector<std::vector<itinerary::Itinerary>> rounds;
};

// The last round, which proves that no column is left.
void pricing(benchmark::State& run) {
  RecordedRoot root(workload(static_cast<std::size_t>(run.range(0))));
  while (run.KeepRunning()) benchmark::DoNotOptimize(root.price());
}
BENCHMARK(pricing)->DenseRange(10, 30, 10)->Unit(benchmark::kMicrosecond);

// The same warm solves on the dense inverse and on the sparse factors.
void simplex(benchmark::State& run) {
  const RecordedRoot root(workload(static_cast<std::size_t>(run.range(0))));
  const auto replay = [&](const itinerary::MasterFactory& factory) {
    itinerary::Master master(root.network, factory);
    itinerary::seed_columns(root.network, master, {});
    for (const auto& round : root.rounds) {
      master.solve({});
      for (const itinerary::Itinerary& column : round) master.add(column);
    }
  };
  double dense = 0;
  double sparse = 0;
  while (run.KeepRunning()) {
    dense += seconds_for([&] { replay(lp::make_dense_partition_solver); });
    sparse += seconds_for([&] { replay(lp::make_sparse_partition_solver); });
  }
  run.counters["dense_us"] = benchmark::Counter(1e6 * dense, benchmark::Counter::kAvgIterations);
  run.counters["sparse_over_dense"] = sparse / dense;
}
BENCHMARK(simplex)->DenseRange(10, 30, 10)->Unit(benchmark::kMicrosecond);

void loading(benchmark::State& run) {
  const std::filesystem::path file = city_folder() / "system.json";
  while (run.KeepRunning()) benchmark::DoNotOptimize(formats::load_system(file));
}
BENCHMARK(loading)->Unit(benchmark::kMillisecond);

// From starting the program until it has answered and gone.
void process(benchmark::State& run, const std::string& file) {
  std::vector<std::string> words{SORTIE_PROGRAM, "decide", city_folder() / file, "--system",
                                 city_folder() / "system.json"};
  if (run.range(0) != 0) words.emplace_back("--preset=paper");
  std::vector<char*> arguments(words.size() + 1);
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  posix_spawn_file_actions_t silence;
  posix_spawn_file_actions_init(&silence);
  posix_spawn_file_actions_addopen(&silence, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  while (run.KeepRunning()) {
    pid_t child = 0;
    int status = 0;
    if (posix_spawn(&child, arguments[0], &silence, nullptr, arguments.data(), nullptr) != 0 ||
        waitpid(child, &status, 0) != child || status != 0) {
      run.SkipWithError("the program failed");
    }
  }
  posix_spawn_file_actions_destroy(&silence);
}
BENCHMARK_CAPTURE(process, call, "state-call.json")
    ->ArgName("paper")
    ->Arg(1)
    ->Arg(0)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace sortie::bench
