#include "sortie/system.hpp"

#include "io/system_reader.hpp"

namespace sortie::api {

System System::load(const std::filesystem::path& path) {
  io::Findings findings;
  io::SiteCodes codes;
  System system;
  const auto open = [&](std::string_view role, const std::filesystem::path& file) {
    system.files_.push_back(file);
    return io::open_from_disk(role, file);
  };
  std::optional<sortie::System> model = io::read_system(path, findings, &codes, open);
  findings.throw_if_failed();
  system.model_ = std::make_shared<const sortie::System>(*std::move(model));
  system.codes_ = std::make_shared<const io::SiteCodes>(std::move(codes));
  system.warnings_ = findings.warning_messages();
  return system;
}

const std::string& System::name() const { return model_->name; }

}  // namespace sortie::api
