#pragma once

#include <string_view>

#include "http/message.hpp"

namespace sortie::http {

// A form that posts the token to `sign-in`. The complaint is HTML, and may be empty.
Response sign_in_page(std::string_view complaint);

}  // namespace sortie::http
