#include "sortie/system.hpp"

#include "io/system_reader.hpp"

namespace sortie::api {

System System::load(const std::filesystem::path& path) {
  io::Findings findings;
  io::SiteCodes codes;
  std::optional<sortie::System> model = io::read_system(path, findings, &codes);
  findings.throw_if_failed();
  System system;
  system.model_ = std::make_shared<const sortie::System>(*std::move(model));
  system.codes_ = std::make_shared<const io::SiteCodes>(std::move(codes));
  system.warnings_ = findings.warning_messages();
  return system;
}

const std::string& System::name() const { return model_->name; }

}  // namespace sortie::api
