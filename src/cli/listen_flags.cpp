#include "cli/listen_flags.hpp"

#include "http/listener.hpp"
#include "text/text.hpp"

namespace sortie::cli {
namespace {

constexpr std::size_t kLeastSafeTokenSize = 16;

http::Authority read_listen_address(const std::string& text) {
  const bool is_port = text.find_first_not_of("0123456789") == std::string::npos;
  std::optional<http::Authority> address =
      http::parse_authority(is_port ? "localhost:" + text : text);
  if (address && address->host == "localhost") address->host = "127.0.0.1";
  if (!address || !address->port ||
      http::address_kind(address->host) == http::AddressKind::kNoAddress) {
    reject_flag("listen", in_quotes(text) +
                              " is not an IP address and a port. Write it like 127.0.0.1:8080 or "
                              "[::1]:8080");
  }
  return *address;
}

std::vector<http::Authority> read_allowed_hosts(const Arguments& arguments) {
  std::vector<http::Authority> names;
  for (const std::string& text : arguments.all("allow-host")) {
    std::optional<http::Authority> name = http::parse_authority(text);
    if (!name) {
      reject_flag("allow-host", in_quotes(text) +
                                    " is not a host. Write it like sortie.example.org or "
                                    "sortie.example.org:8443, and repeat the flag for another");
    }
    // A browser leaves the usual ports out of an Origin.
    if (const auto port = name->port.value_or(0); port == 80 || port == 443) name->port.reset();
    names.push_back(*std::move(name));
  }
  return names;
}

}  // namespace

std::vector<Flag> with_listen_flags(std::vector<Flag> own) {
  own.push_back({"listen", "ADDRESS:PORT", "Serve HTTP and the board there. Port 0 picks one"});
  own.push_back({"token-file", "FILE", "Require the token in this file of every HTTP client"});
  own.push_back({"allow-host", "NAME", "A name by which clients reach the server. Repeatable"});
  own.push_back(
      {"client-timeout-ms", "N", "How long a request may take to arrive (default 10000)"});
  return own;
}

std::optional<http::ServerSettings> read_server_settings(const Arguments& arguments) {
  const std::optional<std::string> address = arguments.text("listen");
  if (!address) {
    for (const Flag& flag : with_listen_flags({})) {
      if (arguments.has(flag.name)) reject_flag(flag.name, "it is for HTTP. Give --listen too");
    }
    return std::nullopt;
  }
  http::ServerSettings settings{.address = read_listen_address(*address),
                                .names = read_allowed_hosts(arguments)};
  if (const auto patience = arguments.integer("client-timeout-ms", 100, 600'000)) {
    settings.client_patience = std::chrono::milliseconds(*patience);
  }
  if (const auto path = arguments.path("token-file")) {
    settings.token = http::read_token(*path);
    if (settings.token.size() < kLeastSafeTokenSize) {
      print_message("warning: the token is short enough to guess. Use 16 characters or more.");
    }
    return settings;
  }
  const bool is_loopback =
      http::address_kind(settings.address.host) == http::AddressKind::kLoopback;
  if (!is_loopback || !settings.names.empty()) {
    reject_flag(is_loopback ? "allow-host" : "listen",
                "other computers could then see where patients are. Give --token-file too, or "
                "keep to 127.0.0.1");
  }
  return settings;
}

std::unique_ptr<http::Server> start_server(const http::ServerSettings& settings,
                                           const transport::Bulletin& bulletin,
                                           transport::Service* service) {
  auto server = std::make_unique<http::Server>(settings, bulletin, service);
  print_result(Json::object({{"listening", server->url()}}).one_line() + "\n");
  return server;
}

}  // namespace sortie::cli
