#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sortie::http {

enum class Status : std::uint16_t {
  kOk = 200,
  kSeeOther = 303,
  kBadRequest = 400,
  kUnauthorized = 401,
  kForbidden = 403,
  kNotFound = 404,
  kMethodNotAllowed = 405,
  kRequestTimeout = 408,
  kContentTooLarge = 413,
  kUnsupportedMediaType = 415,
  kExpectationFailed = 417,
  kHeadersTooLarge = 431,
  kFault = 500,
  kNotImplemented = 501,
  kUnavailable = 503,
};

struct Header {
  std::string name;
  std::string value;
};

struct Request {
  std::string method;
  std::string path;
  std::string query;  // Without the "?", and not decoded.
  std::vector<Header> headers;
  std::string body;
  bool is_too_large = false;  // Then there is no body.

  // Empty if there is none. The values of a repeated header are joined by commas.
  [[nodiscard]] std::string header(std::string_view name) const;
};

struct Response {
  Status status = Status::kOk;
  std::string content_type;
  std::string body;
  std::vector<Header> headers;
};

inline constexpr const char* kJsonType = "application/json";
inline constexpr const char* kHtmlType = "text/html; charset=utf-8";

// A sortie-error/1.
Response error_response(Status status, std::string_view message);

// The decoded value of a field in a query or a form, or nothing if it has none.
std::string form_field(std::string_view form, std::string_view name);

// Of ASCII letters only, as HTTP has it.
std::string lower_case(std::string_view text);

}  // namespace sortie::http
