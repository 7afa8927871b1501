#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "http/message.hpp"

namespace sortie::http {

enum class AddressKind : std::uint8_t { kNoAddress, kLoopback, kOther };

// Of an IPv4 address, or an IPv6 one without brackets. No name is ever looked up.
AddressKind address_kind(const std::string& text);

// Sends the response to a request. It must be called once, from any thread.
using Responder = std::function<void(Response)>;

// What a listener serves. All is called on the listener's one thread, so nothing here may wait.
class Site {
 public:
  virtual ~Site() = default;

  // These two see a request before its body is read.
  virtual std::optional<Response> refusal(const Request& head) = 0;
  virtual std::size_t most_body_bytes(const Request& head) = 0;

  virtual void answer(Request request, Responder respond) = 0;

  // Sees every response before it goes out, the listener's own too. `head` may be empty.
  virtual void finish(const Request& head, Response& response) = 0;
};

// HTTP/1.1 on one address, with bounds on what clients can take of memory, sockets and time. It
// knows nothing of ambulances.
class Listener {
 public:
  // A client has `patience` to send a request, and again to take its response. Throws
  // std::runtime_error if it cannot listen there.
  Listener(const std::string& address, std::uint16_t port, std::chrono::milliseconds patience);
  ~Listener();
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;

  [[nodiscard]] std::uint16_t port() const;

  // Only for the site, on the listener's thread.
  [[nodiscard]] std::size_t connections() const;

  void start(Site& site);
  // Takes no more requests, and returns once those that the site has are answered.
  void stop();

 private:
  class Loop;

  std::unique_ptr<Loop> loop_;
};

}  // namespace sortie::http
