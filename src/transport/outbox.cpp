#include "transport/outbox.hpp"

#include <system_error>

#include "formats/limits.hpp"
#include "os/os.hpp"
#include "os/whole_file.hpp"
#include "text/file.hpp"
#include "text/text.hpp"

namespace sortie::transport {
namespace {

constexpr std::string_view kStateSuffix = ".json";
constexpr std::string_view kDecisionSuffix = ".decision.json";
constexpr std::string_view kErrorSuffix = ".error.json";

bool has_suffix(std::string_view name, std::string_view suffix) {
  return name.ends_with(suffix) || (name.size() > suffix.size() &&
                                    same_keyword(name.substr(name.size() - suffix.size()), suffix));
}

bool answers_source(const std::filesystem::path& path, const Json& source) {
  if (os::stamp_of(path).kind != os::FileStamp::Kind::kFile) return false;
  try {
    const Json answer = parse_json(os::read_whole(path, limits::kStateBytes), {});
    return answer.member("source").one_line() == source.one_line();
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace

bool is_state_name(std::string_view name) {
  return has_suffix(name, kStateSuffix) && !name.starts_with('.') && !name.starts_with('~') &&
         !has_suffix(name, ".tmp.json");
}

bool is_answer_name(std::string_view name) {
  return has_suffix(name, kDecisionSuffix) || has_suffix(name, kErrorSuffix);
}

Outbox::Outbox(std::filesystem::path folder) : folder_(std::move(folder)) {
  // MinGW would try to create the root of a share, which it cannot see.
  if (os::stamp_of(folder_).kind != os::FileStamp::Kind::kFolder) create_folder(folder_);
  try {
    os::clear_leftovers(folder_);
  } catch (const std::system_error& failure) {
    throw InputError(path_text(folder_) + ": cannot list the folder: " + failure.code().message() +
                     ". Check the path and its permissions");
  }
}

bool Outbox::has_answer(const std::string& name, const Json& source) const {
  return answers_source(answer_path(name, kDecisionSuffix), source) ||
         answers_source(answer_path(name, kErrorSuffix), source);
}

void Outbox::write(const std::string& name, const Json& source, Json answer) const {
  const bool is_error = answer.member("error").kind() != Json::Kind::kNull;
  answer.add("source", source);
  // Not its parents, which may be a share that is away.
  if (os::stamp_of(folder_).kind == os::FileStamp::Kind::kMissing) {
    std::filesystem::create_directory(folder_);
  }
  // First, so that a state never has two answers. A crash in between leaves it to be answered.
  std::filesystem::remove(answer_path(name, is_error ? kDecisionSuffix : kErrorSuffix));
  os::replace_whole(answer_path(name, is_error ? kErrorSuffix : kDecisionSuffix),
                    answer.pretty() + "\n");
}

std::filesystem::path Outbox::answer_path(const std::string& name, std::string_view suffix) const {
  return folder_ / path_from_utf8(name.substr(0, name.size() - kStateSuffix.size()).append(suffix));
}

}  // namespace sortie::transport
