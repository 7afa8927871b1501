#include "sortie/system.hpp"

#include "formats/system_reader.hpp"

namespace sortie::api {

System System::load(const std::filesystem::path& path) {
  Findings findings;
  formats::SiteCodes codes;
  System system;
  const auto open = [&](std::string_view role, const std::filesystem::path& file) {
    system.files_.push_back(file);
    return formats::open_from_disk(role, file);
  };
  std::optional<sortie::System> model = formats::read_system(path, findings, &codes, open);
  findings.throw_if_failed();
  system.model_ = std::make_shared<const sortie::System>(*std::move(model));
  system.codes_ = std::make_shared<const formats::SiteCodes>(std::move(codes));
  system.warnings_ = findings.warning_messages();
  return system;
}

const std::string& System::name() const { return model_->name; }

}  // namespace sortie::api
