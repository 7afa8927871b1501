#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "cli/arguments.hpp"
#include "http/server.hpp"

namespace sortie::cli {

// A command's own flags, then --listen and those that go with it.
std::vector<Flag> with_listen_flags(std::vector<Flag> own);

// Empty without --listen.
std::optional<http::ServerSettings> read_server_settings(const Arguments& arguments);

// Starts a server, and prints its URL as the first line of standard output.
std::unique_ptr<http::Server> start_server(const http::ServerSettings& settings,
                                           const transport::Bulletin& bulletin,
                                           transport::Service* service);

}  // namespace sortie::cli
