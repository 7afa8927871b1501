#include "sortie/system.hpp"

#include "engine/loaded_system.hpp"

namespace sortie::api {

System System::load(const std::filesystem::path& path) {
  System system;
  system.loaded_ = engine::load_system(path);
  return system;
}

const std::string& System::name() const { return loaded_->model.name; }
const std::vector<std::filesystem::path>& System::files() const { return loaded_->files; }
const std::vector<std::string>& System::warnings() const { return loaded_->warnings; }

}  // namespace sortie::api
