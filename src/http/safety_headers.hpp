#pragma once

#include "http/message.hpp"

namespace sortie::http {

// Keeps a response out of caches, frames and other sites. A page may load only from this server,
// and run only the <script> elements that it came with: no handler in an attribute, and no eval.
void add_safety_headers(Response& response);

}  // namespace sortie::http
