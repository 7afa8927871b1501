#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "http/access.hpp"
#include "transport/service.hpp"

namespace sortie::http {

struct ServerSettings {
  Authority address{"127.0.0.1"};  // Without a port, or with 0, a free one is taken.
  std::string token;               // Empty for none.
  std::vector<Authority> names;    // By which clients may know the server.
  std::chrono::milliseconds client_patience{10'000};
};

// Sortie's routes, served from construction to destruction on threads of their own: one for the
// sockets, one for posted states and one for the board. So none of the three waits for another.
class Server {
 public:
  // The board and the metrics show the bulletin. Without a service there is no /v1/decide. Both
  // must outlive this. Throws InputError if it cannot listen.
  Server(const ServerSettings& settings, const transport::Bulletin& bulletin,
         transport::Service* service);
  // The state in hand is answered, and those that wait are refused.
  ~Server();
  Server(const Server&) = delete;
  Server& operator=(const Server&) = delete;

  // Such as http://127.0.0.1:8080.
  [[nodiscard]] const std::string& url() const { return url_; }

 private:
  class Routes;

  std::unique_ptr<Routes> routes_;
  std::string url_;
};

}  // namespace sortie::http
