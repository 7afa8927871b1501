#include "http/server.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>

#include "engine/answer_json.hpp"
#include "formats/limits.hpp"
#include "http/board_routes.hpp"
#include "http/listener.hpp"
#include "http/metrics.hpp"
#include "http/safety_headers.hpp"
#include "os/os.hpp"
#include "text/packed_file.hpp"

namespace sortie {
// The build makes it of openapi.json.in and the schemas in docs/schemas.
std::span<const PackedFile> packed_openapi();
}  // namespace sortie

namespace sortie::http {
namespace {

constexpr std::size_t kMostQueuedStates = 32;  // With the one in hand.
constexpr std::size_t kMostQueuedPages = 64;
constexpr std::size_t kMostFormBytes = 4096;

enum class Route : std::uint8_t { kDecide, kHealth, kMetrics, kOpenApi, kSignIn, kBoard, kNone };

// In the order of Route. The last two are only names, for the metrics.
constexpr std::array<std::string_view, 7> kRoutePaths{
    "/v1/decide", "/healthz", "/metrics", "/openapi.json", "/sign-in", "board", "other"};

Route route_of(std::string_view path) {
  if (path == "/" || path.starts_with("/board/")) return Route::kBoard;
  for (std::size_t i = 0; i < static_cast<std::size_t>(Route::kBoard); ++i) {
    if (path == kRoutePaths[i]) return static_cast<Route>(i);
  }
  return Route::kNone;
}

std::optional<Response> method_refusal(Route route, const Request& request) {
  const bool takes_post = route == Route::kDecide || route == Route::kSignIn;
  if (takes_post ? request.method == "POST" : request.method == "GET" || request.method == "HEAD") {
    return std::nullopt;
  }
  const std::string allowed = takes_post ? "POST" : "GET, HEAD";
  Response response =
      error_response(Status::kMethodNotAllowed, "this route takes only " + allowed + ".");
  response.headers.push_back({"Allow", allowed});
  return response;
}

Listener listener_for(const ServerSettings& settings) {
  try {
    return {settings.address.host, settings.address.port.value_or(0), settings.client_patience};
  } catch (const std::runtime_error& failure) {
    throw InputError(fmt::format("cannot listen on {}: {}. Give --listen an address of this "
                                 "computer and a free port, or port 0 to have one picked",
                                 settings.address.text(), failure.what()),
                     "--listen");
  }
}

Status status_of(const transport::Reply& reply) {
  if (reply.answer) return Status::kOk;
  return reply.is_fault ? Status::kFault : Status::kBadRequest;
}

}  // namespace

class Server::Routes : public Site {
 public:
  Routes(const ServerSettings& settings, const transport::Bulletin& bulletin,
         transport::Service* service)
      : bulletin_(bulletin),
        service_(service),
        listener_(listener_for(settings)),
        access_(settings.token, settings.names, listener_.port()),
        board_(bulletin) {
    listener_.start(*this);
  }

  ~Routes() override {
    is_stopping_ = true;
    listener_.stop();
    for (os::Worker* worker : {&decider_, &painter_}) {
      while (!worker->wait_until(os::Clock::now() + std::chrono::seconds(1))) {
      }
    }
  }

  [[nodiscard]] std::uint16_t port() const { return listener_.port(); }

  std::optional<Response> refusal(const Request& head) override {
    const Route route = route_of(head.path);
    // A load balancer's probe may name no host. A browser always does.
    if (route != Route::kHealth || !head.header("Host").empty()) {
      if (auto foreign = access_.foreign_refusal(head)) return foreign;
    }
    if (route != Route::kHealth && route != Route::kSignIn) {
      if (auto unauthorized = access_.token_refusal(head)) return unauthorized;
    }
    if (route == Route::kNone || (route == Route::kDecide && service_ == nullptr)) {
      return error_response(Status::kNotFound, "there is no such route. See /openapi.json.");
    }
    const std::string coding = lower_case(head.header("Content-Encoding"));
    if (!coding.empty() && coding != "identity") {
      return error_response(Status::kUnsupportedMediaType, "send the body uncompressed.");
    }
    return method_refusal(route, head);
  }

  std::size_t most_body_bytes(const Request& head) override {
    return route_of(head.path) == Route::kDecide ? limits::kStateBytes : kMostFormBytes;
  }

  void answer(Request request, Responder respond) override {
    const Route route = route_of(request.path);
    if (route == Route::kDecide) {
      decide(std::move(request), std::move(respond));
    } else if (request.is_too_large) {
      respond(error_response(Status::kContentTooLarge, "only /v1/decide takes a body this large."));
    } else if (route == Route::kBoard) {
      queue(painter_, kMostQueuedPages, std::move(respond),
            [this, path = request.path, query = request.query] { return board_.get(path, query); });
    } else if (route == Route::kSignIn) {
      respond(access_.sign_in(request));
    } else if (route == Route::kMetrics) {
      respond(metrics_.page(bulletin_.tally(), decider_.unfinished(), listener_.connections()));
    } else if (route == Route::kOpenApi) {
      respond({Status::kOk, kJsonType, packed_openapi().front().content()});
    } else {
      respond({Status::kOk, kJsonType, "{\"status\":\"ok\"}\n"});
    }
  }

  void finish(const Request& head, Response& response) override {
    add_safety_headers(response);
    if (response.status == Status::kUnavailable) response.headers.push_back({"Retry-After", "1"});
    metrics_.count(kRoutePaths[static_cast<std::size_t>(route_of(head.path))], response.status);
  }

 private:
  // A state that is too large takes its turn too, to be counted and logged like any other.
  void decide(Request request, Responder respond) {
    const os::Clock::time_point asked = os::Clock::now();
    const bool is_too_large = request.is_too_large;
    engine::Request state{{"request " + std::to_string(++posted_), std::move(request.body)}};
    if (is_too_large) transport::refuse_if_too_large(state, limits::kStateBytes + 1);
    queue(decider_, kMostQueuedStates, std::move(respond),
          [this, asked, is_too_large, state = std::move(state)] {
            service_->tend();  // A steady stream of states leaves no idle time for it.
            const transport::Reply reply = service_->answer(state, asked);
            return Response{is_too_large ? Status::kContentTooLarge : status_of(reply), kJsonType,
                            reply.json.one_line() + "\n"};
          });
  }

  void queue(os::Worker& worker, std::size_t most, Responder respond,
             std::function<Response()> work) {
    if (worker.unfinished() >= most) {
      respond(error_response(Status::kUnavailable, "too many requests are waiting. Try again."));
      return;
    }
    worker.post([this, respond = std::move(respond), work = std::move(work)] {
      try {
        respond(is_stopping_ || os::stop_requested()
                    ? error_response(Status::kUnavailable, "Sortie is stopping. Try again.")
                    : work());
      } catch (const std::exception& failure) {
        respond({Status::kFault, kJsonType, engine::error_json(failure).one_line() + "\n"});
      }
    });
  }

  const transport::Bulletin& bulletin_;
  transport::Service* service_;
  Listener listener_;
  Access access_;
  Metrics metrics_;
  BoardRoutes board_;
  std::uint64_t posted_ = 0;
  std::atomic<bool> is_stopping_ = false;
  os::Worker decider_;
  os::Worker painter_;
};

Server::Server(const ServerSettings& settings, const transport::Bulletin& bulletin,
               transport::Service* service)
    : routes_(std::make_unique<Routes>(settings, bulletin, service)),
      url_("http://" + Authority{settings.address.host, routes_->port()}.text()) {}

Server::~Server() = default;

}  // namespace sortie::http
