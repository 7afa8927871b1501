#include "http/access.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "audit/sha256.hpp"
#include "http/listener.hpp"
#include "http/sign_in_page.hpp"
#include "sortie/error.hpp"
#include "text/encoding.hpp"
#include "text/file.hpp"
#include "text/limits.hpp"
#include "text/text.hpp"

namespace sortie::http {
namespace {

constexpr std::size_t kMostTokenBytes = 1024;
constexpr int kCookieSeconds = 365 * 24 * 3600;

// Digests have one length, and every byte is looked at, so the time taken tells nothing.
bool has_digest(std::string_view text, std::string_view digest) {
  const std::string given = audit::sha256(text);
  if (given.size() != digest.size()) return false;
  volatile unsigned difference = 0;
  for (std::size_t i = 0; i < given.size(); ++i) {
    difference = difference | static_cast<unsigned char>(given[i] ^ digest[i]);
  }
  return difference == 0;
}

Response unauthorized(Response response) {
  response.status = Status::kUnauthorized;
  response.headers.push_back({"WWW-Authenticate", "Bearer realm=\"Sortie\""});
  return response;
}

std::optional<Authority> authority_of_origin(std::string_view origin) {
  for (const std::string_view scheme : {"http://", "https://"}) {
    if (origin.starts_with(scheme)) return parse_authority(origin.substr(scheme.size()));
  }
  return std::nullopt;
}

}  // namespace

std::string Authority::text() const {
  const std::string name = host.find(':') == std::string::npos ? host : "[" + host + "]";
  return port ? name + ":" + std::to_string(*port) : name;
}

std::optional<Authority> parse_authority(std::string_view text) {
  Authority authority;
  if (const std::size_t colon = text.rfind(':'); colon != text.npos && !text.ends_with(']')) {
    const char* const end = text.data() + text.size();
    const auto [stop, failure] =
        std::from_chars(text.data() + colon + 1, end, authority.port.emplace());
    if (failure != std::errc() || stop != end) return std::nullopt;
    text = text.substr(0, colon);
  }
  const bool has_brackets = text.starts_with('[') && text.ends_with(']');
  authority.host = lower_case(has_brackets ? text.substr(1, text.size() - 2) : text);
  const auto is_allowed = [&](char c) {
    return is_letter(c) || is_digit(c) || c == '.' ||
           (has_brackets ? c == ':' : c == '-' || c == '_');
  };
  if (authority.host.empty() || !std::ranges::all_of(authority.host, is_allowed)) {
    return std::nullopt;
  }
  return authority;
}

std::string read_token(const std::filesystem::path& path) {
  const std::string text = decode_text(read_file(path, limits::kMegabyte));
  const std::string_view token = trim(text);
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  if (token.empty() || token.size() > kMostTokenBytes || !std::ranges::all_of(token, is_visible)) {
    throw InputError(fmt::format(
        "{}: a token is one line of 1 to {} ASCII letters, digits and signs, without spaces. "
        "Make one with `openssl rand -hex 32`",
        path_text(path), kMostTokenBytes));
  }
  return std::string(token);
}

Access::Access(std::string_view token, std::vector<Authority> names, std::uint16_t port)
    : names_(std::move(names)) {
  if (token.empty()) return;
  token_digest_ = audit::sha256(token);
  // It outlasts a restart, and ends with the token. Browsers share cookies among a host's ports.
  cookie_ = fmt::format("sortie-{}={}", port, audit::sha256("cookie " + token_digest_));
}

bool Access::is_own(const Authority& host) const {
  const AddressKind kind = address_kind(host.host);
  return host.host == "localhost" || kind == AddressKind::kLoopback ||
         (kind == AddressKind::kOther && !token_digest_.empty()) ||
         std::ranges::count(names_, host.host, &Authority::host) > 0;
}

std::optional<Response> Access::foreign_refusal(const Request& request) const {
  const std::optional<Authority> host = parse_authority(request.header("Host"));
  if (!host) return error_response(Status::kBadRequest, "the request needs one sound Host header.");
  if (!is_own(*host)) {
    return error_response(Status::kForbidden,
                          fmt::format("the Host {} is not known as this server. If it is one of "
                                      "its names, give Sortie --allow-host and --token-file.",
                                      in_quotes(host->host)));
  }
  const std::string origin = request.header("Origin");
  if (origin.empty()) return std::nullopt;
  // A proxy may have put another Host in place of the one that the browser sent.
  const std::optional<Authority> page = authority_of_origin(origin);
  if (page && (page == host || std::ranges::count(names_, *page) > 0)) return std::nullopt;
  return error_response(Status::kForbidden,
                        "the request's Origin is another site. If that is a proxy in front of "
                        "Sortie, give its name and any port to --allow-host.");
}

bool Access::is_signed_in(const Request& request) const {
  const std::string digest = audit::sha256(cookie_);
  const std::string cookies = request.header("Cookie");
  for (std::string_view rest = cookies; !rest.empty();) {
    const std::string_view cookie = rest.substr(0, rest.find_first_of(";,"));
    if (has_digest(trim(cookie), digest)) return true;
    rest.remove_prefix(std::min(cookie.size() + 1, rest.size()));
  }
  return false;
}

std::optional<Response> Access::token_refusal(const Request& request) const {
  if (token_digest_.empty()) return std::nullopt;
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = request.header("Authorization");
  if (lower_case(given).starts_with(kScheme) &&
      has_digest(trim(std::string_view(given).substr(kScheme.size())), token_digest_)) {
    return std::nullopt;
  }
  const bool only_reads = request.method == "GET" || request.method == "HEAD";
  if (only_reads && is_signed_in(request)) return std::nullopt;
  if (request.path == "/" && request.header("Accept").find("text/html") != std::string::npos) {
    return unauthorized(sign_in_page(""));
  }
  return unauthorized(error_response(
      Status::kUnauthorized,
      "the token is missing or wrong. Send the header \"Authorization: Bearer TOKEN\"."));
}

Response Access::sign_in(const Request& request) const {
  // Relative, since a proxy may serve the board under a path of its own.
  Response response{.status = Status::kSeeOther, .headers = {{"Location", "./"}}};
  if (token_digest_.empty()) return response;
  if (!has_digest(trim(form_field(request.body, "token")), token_digest_)) {
    return unauthorized(sign_in_page("That is not the token. Try again."));
  }
  const bool is_secure = request.header("Origin").starts_with("https://");
  response.headers.push_back(
      {"Set-Cookie", fmt::format("{}; Max-Age={}; HttpOnly; SameSite=Strict{}", cookie_,
                                 kCookieSeconds, is_secure ? "; Secure" : "")});
  return response;
}

}  // namespace sortie::http
