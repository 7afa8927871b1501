#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "http/message.hpp"

namespace sortie::http {

// A host, and perhaps a port, as a URL has them.
struct Authority {
  std::string host;  // In lower case, and without the brackets of an IPv6 address.
  std::optional<std::uint16_t> port;

  [[nodiscard]] std::string text() const;
  bool operator==(const Authority&) const = default;
};

std::optional<Authority> parse_authority(std::string_view text);

// Throws an InputError, which never quotes the file.
std::string read_token(const std::filesystem::path& path);

// Who may ask what. It keeps only digests of the token.
class Access {
 public:
  // With an empty token, all is open to this computer. `names` are those by which clients may know
  // the server, beside its addresses and localhost.
  Access(std::string_view token, std::vector<Authority> names, std::uint16_t port);

  // Refuses what a page of another site had a browser send, also by pointing its own name here.
  [[nodiscard]] std::optional<Response> foreign_refusal(const Request& request) const;

  // Refuses a request without the token. A browser's cookie stands in for it, but only to read.
  [[nodiscard]] std::optional<Response> token_refusal(const Request& request) const;

  // Answers the form that a browser is given in place of the board.
  [[nodiscard]] Response sign_in(const Request& request) const;

 private:
  [[nodiscard]] bool is_own(const Authority& host) const;
  [[nodiscard]] bool is_signed_in(const Request& request) const;

  std::string token_digest_;  // Empty without a token.
  std::string cookie_;        // Its name and value.
  std::vector<Authority> names_;
};

}  // namespace sortie::http
