// The only file that sees Beast and Asio. Beast parses, and the reads and writes are Asio's plain
// ones, since Beast's composed operations are far larger and slower to compile.
#include "http/listener.hpp"

#include <algorithm>
#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <list>
#include <stdexcept>
#include <thread>
#include <utility>

namespace sortie::http {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast::http;
using boost::system::error_code;
using Clock = std::chrono::steady_clock;
using Executor = asio::io_context::executor_type;
using Tcp = asio::ip::tcp;
using Socket = asio::basic_stream_socket<Tcp, Executor>;

constexpr std::size_t kMostHeadBytes = 16'384;
constexpr std::size_t kMostConnections = 256;
// Only a few connections may hold a large body, and they cannot keep out the ordinary ones.
constexpr std::size_t kLargeBodyBytes = 262'144;
constexpr std::size_t kMostLargeBodies = 16;
constexpr std::chrono::seconds kMostIdleTime{120};
constexpr std::chrono::milliseconds kSweepInterval{100};
constexpr std::chrono::milliseconds kLastWriteTime{500};

std::string copied(boost::beast::string_view text) { return {text.data(), text.size()}; }

Request head_of(const beast::request_header<>& header) {
  Request head{copied(header.method_string()), copied(header.target())};
  for (const auto& field : header) {
    head.headers.push_back({copied(field.name_string()), copied(field.value())});
  }
  if (const std::size_t mark = head.path.find('?'); mark != std::string::npos) {
    head.query = head.path.substr(mark + 1);
    head.path.resize(mark);
  }
  return head;
}

std::string wire_form(const Response& response, bool has_body, bool stays_open) {
  const auto code = static_cast<unsigned>(response.status);
  std::string text = "HTTP/1.1 " + std::to_string(code) + " ";
  text += copied(beast::obsolete_reason(beast::int_to_status(code)));
  const auto add = [&](std::string_view name, std::string_view value) {
    text.append("\r\n").append(name).append(": ").append(value);
  };
  if (!response.content_type.empty()) add("Content-Type", response.content_type);
  add("Content-Length", std::to_string(response.body.size()));
  add("Connection", stays_open ? "keep-alive" : "close");
  for (const Header& header : response.headers) add(header.name, header.value);
  text += "\r\n\r\n";
  if (has_body) text += response.body;
  return text;
}

class Connection;

// What the connections of a listener share.
struct Commons {
  asio::io_context io{1};
  std::chrono::milliseconds patience{};
  Site* site = nullptr;
  std::list<std::shared_ptr<Connection>> open;
  bool is_stopping = false;
};

// Reads a request, waits for its response, writes that, and begins again.
class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Commons& commons, Socket socket) : commons_(commons), socket_(std::move(socket)) {}

  void start() {
    error_code ignored;
    socket_.set_option(Tcp::no_delay(true), ignored);
    socket_.non_blocking(true, ignored);
    await_request(commons_.patience);
  }

  // Since when it has waited for its client. The end of time if it is waiting for the site.
  [[nodiscard]] Clock::time_point waiting_since() const {
    return phase_ == Phase::kAnswering ? Clock::time_point::max() : since_;
  }

  void check_time(Clock::time_point now) {
    if (phase_ == Phase::kAnswering) return;
    if (commons_.is_stopping) {
      if (phase_ != Phase::kWriting || now >= since_ + kLastWriteTime) close();
    } else if (now >= since_ + allowed_) {
      if (phase_ != Phase::kReading || !unsent_.empty()) return close();
      refuse(Status::kRequestTimeout, "the request took too long to arrive. Send it all at once.");
    }
  }

  // Makes room for another, with a word to the client if that needs no wait.
  void evict() {
    if (phase_ != Phase::kDraining && unsent_.empty()) {
      const std::string text = finished(
          error_response(Status::kUnavailable, "too many connections are open. Try again."), false);
      error_code ignored;
      socket_.write_some(asio::buffer(text), ignored);
    }
    close();
  }

 private:
  enum class Phase : std::uint8_t { kIdle, kReading, kAnswering, kWriting, kDraining, kClosed };

  void enter(Phase phase, Clock::duration allowed) {
    phase_ = phase;
    since_ = Clock::now();
    allowed_ = allowed;
  }

  void await_request(Clock::duration allowed) {
    enter(Phase::kIdle, allowed);
    parser_.emplace();
    parser_->header_limit(kMostHeadBytes);
    parser_->body_limit(UINT64_MAX);  // The limit depends on the head.
    head_ = {};
    head_bytes_ = 0;
    is_large_ = false;
    parse();
  }

  void read() {
    if (std::exchange(is_reading_, true)) return;
    socket_.async_read_some(asio::buffer(piece_),
                            [self = shared_from_this()](error_code failure, std::size_t count) {
                              self->is_reading_ = false;
                              self->on_read(failure, count);
                            });
  }

  void on_read(error_code failure, std::size_t count) {
    if (phase_ == Phase::kWriting || phase_ == Phase::kClosed) return;
    if (failure == asio::error::eof && phase_ == Phase::kReading) {
      return refuse(Status::kBadRequest, "the request was cut off. Check its Content-Length.");
    }
    if (failure) return close();
    if (phase_ == Phase::kDraining) return read();
    unread_.append(piece_.data(), count);
    parse();
  }

  void parse() {
    if (phase_ == Phase::kIdle) {
      unread_.erase(0, unread_.find_first_not_of("\r\n"));  // Some clients end a body with these.
      if (!unread_.empty()) enter(Phase::kReading, commons_.patience);
    }
    while (!parser_->is_done()) {
      if (unread_.empty()) return read();
      const bool had_head = parser_->is_header_done();
      error_code failure;
      const std::size_t used = parser_->put(asio::buffer(std::as_const(unread_)), failure);
      unread_.erase(0, used);
      // Beast's own limit is only on one piece of a head, and not on the lines between chunks.
      head_bytes_ = had_head ? 0 : head_bytes_ + used;
      const bool needs_more = failure == beast::error::need_more;
      if (failure == beast::error::header_limit ||
          head_bytes_ + (needs_more ? unread_.size() : 0) > kMostHeadBytes) {
        return refuse(Status::kHeadersTooLarge, "the headers are over 16 KB. Send fewer.");
      }
      if (needs_more) return read();
      if (failure) {
        return refuse(Status::kBadRequest, "this is not sound HTTP/1.1: " + failure.message() +
                                               ". For https, put a proxy in front.");
      }
      if (had_head ? !body_fits(parser_->get().body().size()) : !admit()) return;
    }
    hand_over(false);
  }

  // Whether to read on at once, now that the head has come.
  bool admit() {
    head_ = head_of(parser_->get());
    const std::string coding = lower_case(head_.header("Transfer-Encoding"));
    const std::string expectation = lower_case(head_.header("Expect"));
    if (!coding.empty() && coding != "chunked") {
      refuse(Status::kNotImplemented, "the only Transfer-Encoding taken is chunked.");
    } else if (!expectation.empty() && expectation != "100-continue") {
      refuse(Status::kExpectationFailed, "the only Expect taken is 100-continue.");
    } else if (std::optional<Response> refusal = commons_.site->refusal(head_)) {
      send(*std::move(refusal));
    } else {
      most_body_bytes_ = commons_.site->most_body_bytes(head_);
      if (!body_fits(parser_->content_length().value_or(0))) return false;
      if (expectation.empty() || parser_->is_done() || parser_->get().version() < 11) return true;
      write("HTTP/1.1 100 Continue\r\n\r\n");
    }
    return false;
  }

  bool body_fits(std::uint64_t bytes) {
    if (bytes > most_body_bytes_) {
      hand_over(true);
      return false;
    }
    if (bytes <= kLargeBodyBytes || is_large_) return true;
    std::size_t others = 0;
    for (const auto& other : commons_.open) others += other->is_large_ ? 1U : 0U;
    is_large_ = others < kMostLargeBodies;
    if (!is_large_) refuse(Status::kUnavailable, "too many large requests are open. Try again.");
    return is_large_;
  }

  void hand_over(bool is_too_large) {
    Request request = head_;
    request.is_too_large = is_too_large;
    if (!is_too_large) request.body = std::move(parser_->get().body());
    commons_.site->answer(std::move(request),
                          [&io = commons_.io, weak = weak_from_this()](Response response) {
                            asio::post(io, [weak, response = std::move(response)]() mutable {
                              if (const auto self = weak.lock()) self->send(std::move(response));
                            });
                          });
    phase_ = Phase::kAnswering;
  }

  void refuse(Status status, const std::string& message) {
    send(error_response(status, message), false);
  }

  std::string finished(Response response, bool stays_open) {
    commons_.site->finish(head_, response);
    return wire_form(response, head_.method != "HEAD", stays_open);
  }

  void send(Response response, bool is_sound = true) {
    // After a request that is unsound or was not read to its end, nobody can tell where the next
    // one starts.
    stays_open_ = is_sound && parser_->is_done() && parser_->keep_alive() && !commons_.is_stopping;
    enter(Phase::kWriting, commons_.patience);
    parser_.reset();
    is_large_ = false;
    write(finished(std::move(response), stays_open_));
  }

  void write(std::string text) {
    sending_ = std::move(text);
    unsent_ = sending_;
    write_rest();
  }

  void write_rest() {
    socket_.async_write_some(asio::buffer(unsent_.data(), unsent_.size()),
                             [self = shared_from_this()](error_code failure, std::size_t count) {
                               self->on_written(failure, count);
                             });
  }

  void on_written(error_code failure, std::size_t count) {
    if (failure || phase_ == Phase::kClosed) return close();
    unsent_.remove_prefix(count);
    if (!unsent_.empty()) return write_rest();
    std::string().swap(sending_);
    if (phase_ == Phase::kReading) return parse();
    if (stays_open_ && !commons_.is_stopping) return await_request(kMostIdleTime);
    // Closing with bytes unread would reset the connection, and the client could lose the response.
    socket_.shutdown(Socket::shutdown_send, failure);
    enter(Phase::kDraining, commons_.patience);
    read();
  }

  void close() {
    phase_ = Phase::kClosed;
    error_code ignored;
    socket_.close(ignored);
    commons_.open.remove(shared_from_this());
  }

  Commons& commons_;
  Socket socket_;
  Phase phase_ = Phase::kIdle;
  Clock::time_point since_;
  Clock::duration allowed_{};

  std::array<char, 16'384> piece_{};
  std::string unread_;
  bool is_reading_ = false;
  std::optional<beast::request_parser<beast::string_body>> parser_;
  Request head_;
  std::size_t head_bytes_ = 0;
  std::size_t most_body_bytes_ = 0;
  bool is_large_ = false;

  std::string sending_;
  std::string_view unsent_;
  bool stays_open_ = false;
};

}  // namespace

AddressKind address_kind(const std::string& text) {
  error_code failure;
  const asio::ip::address address = asio::ip::make_address(text, failure);
  if (failure) return AddressKind::kNoAddress;
  return address.is_loopback() ? AddressKind::kLoopback : AddressKind::kOther;
}

class Listener::Loop : public Commons {
 public:
  void bind(const Tcp::endpoint& endpoint) {
    error_code failure;
    acceptor.open(endpoint.protocol(), failure);
#ifndef _WIN32
    // For a restart at once. On Windows it would let two programs share the port.
    if (!failure) acceptor.set_option(Socket::reuse_address(true), failure);
#endif
    if (!failure) acceptor.bind(endpoint, failure);
    if (!failure) acceptor.listen(Socket::max_listen_connections, failure);
    if (failure) throw std::runtime_error(failure.message());
    port = acceptor.local_endpoint().port();
  }

  void run() {
    sweep();
    while (!io.stopped()) {
      try {
        io.run();
      } catch (const std::exception&) {
        // Memory ran out. The connection that it hit runs out of time, and the others go on.
      }
    }
  }

  // One timer serves all connections.
  void sweep() {
    timer.expires_after(is_stopping ? kSweepInterval / 20 : kSweepInterval);
    timer.async_wait([this](error_code failure) {
      if (!failure) sweep();
    });
    for (const auto& connection : std::list(open)) connection->check_time(Clock::now());
    if (is_stopping) {
      error_code ignored;
      acceptor.close(ignored);
      if (open.empty()) io.stop();
    }
    accept();
  }

  void accept() {
    if (is_stopping || std::exchange(is_accepting, true)) return;
    acceptor.async_accept([this](error_code failure, Socket socket) {
      is_accepting = false;
      if (failure) return;  // Such as no descriptor being free. The next sweep tries again.
      const auto connection = std::make_shared<Connection>(*this, std::move(socket));
      open.push_back(connection);
      connection->start();
      // The longest silent goes, so that idle clients cannot lock out the CAD.
      if (open.size() > kMostConnections) {
        std::shared_ptr(*std::ranges::min_element(open, {}, &Connection::waiting_since))->evict();
      }
      accept();
    });
  }

  asio::basic_socket_acceptor<Tcp, Executor> acceptor{io};
  asio::basic_waitable_timer<Clock, asio::wait_traits<Clock>, Executor> timer{io};
  std::uint16_t port = 0;
  bool is_accepting = false;
  std::thread thread;
};

Listener::Listener(const std::string& address, std::uint16_t port,
                   std::chrono::milliseconds patience)
    : loop_(std::make_unique<Loop>()) {
  loop_->patience = patience;
  loop_->bind({asio::ip::make_address(address), port});
}

Listener::~Listener() { stop(); }

std::uint16_t Listener::port() const { return loop_->port; }

std::size_t Listener::connections() const { return loop_->open.size(); }

void Listener::start(Site& site) {
  loop_->site = &site;
  loop_->thread = std::thread([this] { loop_->run(); });
}

void Listener::stop() {
  if (!loop_->thread.joinable()) return;
  asio::post(loop_->io, [this] {
    loop_->is_stopping = true;
    loop_->sweep();
  });
  loop_->thread.join();
}

}  // namespace sortie::http
