#include "solve/itinerary/stage.hpp"

#include <utility>

#include "solve/itinerary/column_generation.hpp"

namespace sortie {
namespace {

class ItineraryStage final : public SecondStage {
 public:
  ItineraryStage(const System& system, itinerary::Options options)
      : system_(system), options_(std::move(options)), geometry_(system) {}

  [[nodiscard]] std::unique_ptr<ScenarioProblem> pose(const State& state, const Question& question,
                                                      Scenario scenario,
                                                      const Deadline& deadline) const override {
    return std::make_unique<itinerary::ColumnGeneration>(system_, geometry_, options_, state,
                                                         question, scenario, deadline);
  }

 private:
  const System& system_;
  itinerary::Options options_;
  Geometry geometry_;
};

}  // namespace

std::unique_ptr<SecondStage> make_itinerary_stage(const System& system,
                                                  itinerary::Options options) {
  return std::make_unique<ItineraryStage>(system, std::move(options));
}

}  // namespace sortie
