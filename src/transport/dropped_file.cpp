#include "transport/dropped_file.hpp"

#include <system_error>

#include "audit/sha256.hpp"
#include "formats/limits.hpp"
#include "os/whole_file.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"

namespace sortie::transport {

DroppedFile::DroppedFile(const std::filesystem::path& path, const os::FileStamp& stamp)
    : request{.file = {.name = path_text(path.filename())}},
      source(Json::object({{"file", request.file.name}, {"bytes", stamp.size}})) {
  try {
    check_size(stamp.size, limits::kStateBytes, request.file.name);
    request.file.bytes = os::read_whole(path, limits::kStateBytes);
    source.add("sha256", audit::sha256(request.file.bytes));
  } catch (const InputError& error) {
    request.refusal = error;
  } catch (const std::system_error& failure) {
    is_unreadable = true;
    request.refusal =
        InputError(request.file.name + ": cannot read the file: " + failure.code().message() +
                   ". Check its permissions");
  }
}

bool DroppedFile::may_be_unfinished() const {
  if (request.refusal) return is_unreadable;
  // Part of a byte-order mark.
  if (request.file.bytes.size() == 1 || request.file.bytes == "\xEF\xBB") return true;
  // A copy over a network may set the size first, and fill in the zeros later.
  std::string text = decode_text(request.file.bytes);
  text.resize(std::min(text.size(), text.find('\0')));
  try {
    parse_json(text, {});
  } catch (const UnfinishedJson&) {
    return true;
  } catch (const InputError&) {
    return false;
  }
  return false;
}

}  // namespace sortie::transport
