#include "http/sign_in_page.hpp"

namespace sortie::http {

Response sign_in_page(std::string_view complaint) {
  std::string page = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in to Sortie</title>
<link rel="icon" href="data:,">
<style>
:root { color-scheme: dark light; font: 18px/1.5 system-ui, sans-serif }
form { display: grid; gap: .6rem; max-width: 22rem; margin: 20vh auto 0; padding: 1rem }
h1, p { margin: 0 }
input, button { font: inherit; padding: .5rem }
[role=alert] { font-weight: bold }
</style>
<form method="post" action="sign-in">
<h1>Sortie</h1>
<label for="token">Enter the token to see the board. Whoever runs Sortie has it.</label>
<input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
<button>Sign in</button>
<p role="alert">)";
  page.append(complaint).append("</p>\n</form>\n</html>\n");
  return {Status::kOk, kHtmlType, std::move(page)};
}

}  // namespace sortie::http
