#include "http/safety_headers.hpp"

#include "audit/base64.hpp"
#include "audit/sha256.hpp"

namespace sortie::http {
namespace {

std::string script_sources(std::string_view page) {
  std::string sources = "'self'";
  while (true) {
    const std::size_t start = page.find('>', page.find("<script"));
    const std::size_t end = page.find("</script", start);
    if (end == std::string_view::npos) return sources;
    const std::string digest = audit::sha256_bytes(page.substr(start + 1, end - start - 1));
    sources += " 'sha256-" + audit::to_base64(digest) + "'";
    page.remove_prefix(end);
  }
}

}  // namespace

void add_safety_headers(Response& response) {
  std::string policy = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'";
  if (response.content_type.starts_with("text/html")) {
    policy +=
        "; connect-src 'self'; form-action 'self'; img-src 'self' data:"
        "; style-src 'self' 'unsafe-inline'; script-src " +
        script_sources(response.body);
  }
  response.headers.push_back({"Content-Security-Policy", std::move(policy)});
  response.headers.push_back({"Cache-Control", "no-store"});
  response.headers.push_back({"X-Content-Type-Options", "nosniff"});
  response.headers.push_back({"Cross-Origin-Resource-Policy", "same-origin"});
  // With no-referrer, a browser would post the form to sign in with an Origin of null.
  response.headers.push_back({"Referrer-Policy", "same-origin"});
}

}  // namespace sortie::http
