#include "audit/system_finder.hpp"

#include "os/os.hpp"

namespace sortie::audit {
namespace {

std::shared_ptr<const FoundSystem> system_on_disk(const std::filesystem::path& path) {
  SystemCopy copy;
  auto loaded = engine::load_system(path, std::bind_front(&SystemCopy::keep, &copy));
  return std::make_shared<FoundSystem>(FoundSystem{std::move(loaded), copy.fingerprint()});
}

std::shared_ptr<const FoundSystem> system_in_copy(const SystemCopy& copy) {
  const auto open = [&](std::string_view role, const auto& /*path*/) { return copy.reopen(role); };
  return std::make_shared<FoundSystem>(
      FoundSystem{engine::load_system(copy.parts().front().path, open), copy.fingerprint()});
}

}  // namespace

std::string SystemFinder::give(const std::filesystem::path& path) {
  given_ = system_on_disk(path);
  return given_->fingerprint;
}

std::shared_ptr<const FoundSystem> SystemFinder::find(const Json& recorded) {
  const std::string& fingerprint = recorded.member("fingerprint").text();
  if (given_ && (uses_only_given_ || given_->fingerprint == fingerprint)) return given_;
  if (fingerprint != last_sought_) {
    last_found_ = search(recorded);
    last_sought_ = fingerprint;
  }
  if (last_found_) return last_found_;
  if (given_) return given_;
  throw InputError(
      "its system has no sound copy in a .systems folder beside the log, and is no longer at " +
      recorded.member("path").text() + ". Bring that folder, or give --system");
}

std::shared_ptr<const FoundSystem> SystemFinder::search(const Json& recorded) const {
  if (const auto copy = SystemCopy::find(recorded.member("files"), folders_)) {
    return system_in_copy(*copy);
  }
  const std::filesystem::path path = path_from_utf8(recorded.member("path").text());
  if (os::stamp_of(path).kind != os::FileStamp::Kind::kFile) return nullptr;
  std::shared_ptr<const FoundSystem> found;
  Findings().attempt([&] { found = system_on_disk(path); });
  return found && found->fingerprint == recorded.member("fingerprint").text() ? found : nullptr;
}

}  // namespace sortie::audit
