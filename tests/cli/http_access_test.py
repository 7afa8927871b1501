"""Who may ask what: the token, signing in, Host and Origin."""

import base64
import hashlib
import re
from urllib.parse import urlencode

from listening import BEARER, TOKEN, ListeningTest
from program import run
from wire import head

GUARDED = ["/", "/board/anything", "/metrics", "/openapi.json", "/v1/decide", "/nothing"]


class AccessTest(ListeningTest):
    def sign_in(self, token, headers=None):
        return self.request("POST", "/sign-in", urlencode({"other": "x", "token": token}), headers)

    def test_unsafe_or_unclear_flags_are_refused_before_anything_is_bound(self):
        # With no system file, a flag that slipped through would still open no socket.
        cases = [(["--listen", address], "--token-file") for address in ("0.0.0.0:0", "[::]:0", "192.0.2.1:80")]
        cases += [(["--listen", address], "IP address and a port") for address in ("127.0.0.1", "cad:80", ":80", "65536")]
        cases += [
            (["--listen", "0", "--allow-host", "cad"], "--token-file"),
            (["--listen", "0", "--allow-host", "https://cad/"], "is not a host"),
            (["--token-file", "token.txt"], "--listen"),
        ]
        for flags, words in cases:
            result = run("serve", "--system", self.folder / "none.json", *flags)
            self.assertEqual(result.returncode, 2, flags)
            self.assertIn(words, result.stderr.decode())
        for content in (b" \n", b"secret\nlines", b"secret" * 200):
            result = run("serve", "--system", self.folder / "none.json", "--listen", "0", *self.token_flags(content))
            self.assertIn("token.txt: a token is one line", result.stderr.decode())
            self.assertNotIn(b"secret", result.stdout + result.stderr)

    def test_all_but_health_needs_the_token_which_is_never_repeated(self):
        log = self.folder / "audit.jsonl"
        self.listen("--audit", log, *self.token_flags(f"{TOKEN}\r\n".encode("utf-16")))
        self.assertEqual(self.get("/healthz").status, 200)
        for path in GUARDED:
            self.assert_refused(refused := self.get(f"{path}?{urlencode({'token': TOKEN})}"), 401)
            self.assertIn("Bearer", refused.headers["WWW-Authenticate"])
        for wrong in ("Bearer", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}0", f"Bearer {TOKEN.upper()}", f"Basic {TOKEN}", TOKEN):
            self.assert_refused(self.post(headers={"Authorization": wrong}), 401)
        self.assert_refused(self.wire().send(head("Content-Length: 99", "Expect: 100-continue")).reply(), 401)
        self.assertEqual(self.post(headers={"authorization": f"bearer  {TOKEN}"}).status, 200)
        self.assertEqual([self.get(path, BEARER).status for path in GUARDED], [200, 404, 200, 200, 405, 404])
        metrics = self.get("/metrics", BEARER).body.decode()
        self.stop()
        self.assertEqual(len(log.read_text().splitlines()), 1)
        self.assertNotIn(TOKEN[:-1], metrics + log.read_text() + (self.folder / "messages.txt").read_text())

    def test_a_browser_signs_in_by_a_form_and_may_then_only_read(self):
        self.listen(*self.token_flags())
        form = self.get("/", {"Accept": "text/html,*/*"})
        self.assertEqual(form.status, 401)
        self.assertIn(b'<form method="post" action="sign-in">', form.body)
        wrong = self.sign_in("guess")
        self.assertEqual((wrong.status, wrong.headers["Set-Cookie"]), (401, None))
        right = self.sign_in(TOKEN, {"Origin": self.url})
        cookie, *marks = right.headers["Set-Cookie"].split("; ")
        self.assertEqual((right.status, right.headers["Location"]), (303, "./"))
        self.assertEqual(marks[1:], ["HttpOnly", "SameSite=Strict"])
        self.assertEqual(self.get("/", {"Cookie": f"theme=dark; {cookie}; x=y"}).status, 200)
        self.assert_refused(self.get("/", {"Cookie": cookie[:-1]}), 401)
        self.assert_refused(self.post(headers={"Cookie": cookie}), 401)
        self.assert_refused(self.post(headers={"Authorization": "Bearer " + cookie.split("=")[1]}), 401)
        for token, status in (TOKEN, 200), (TOKEN + "2", 401):
            self.stop()
            self.listen(*self.token_flags(token.encode()), address=str(self.port))
            self.assertEqual(self.get("/", {"Cookie": cookie}).status, status)

    def test_other_sites_are_refused(self):
        self.listen()
        for host in ("localhost", f"LOCALHOST:{self.port}", "[::1]:1", "127.0.0.1"):
            self.assertEqual(self.get("/", {"Host": host}).status, 200, host)
        for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1"):
            self.assert_refused(self.get("/", {"Host": host}), 403, "--allow-host")
        for request in (b"GET / HTTP/1.1\r\n\r\n", head("Host: localhost", start="GET / HTTP/1.1")):
            self.assert_refused(self.wire().send(request).reply(), 400, "Host")
        self.assertEqual(self.post(headers={"Origin": self.url}).status, 200)
        for origin in ("null", "http://other.example", "http://127.0.0.1:1", self.url + ".other.example"):
            self.assert_refused(self.post(headers={"Origin": origin}), 403, "Origin")
        preflight = self.request("OPTIONS", "/v1/decide", headers={"Origin": "http://other.example"})
        self.assert_refused(preflight, 403)
        self.assertNotIn("access-control", str(preflight.headers).lower())

    def test_a_proxy_may_pass_on_the_host_or_put_its_own(self):
        self.listen(*self.token_flags(), "--allow-host", "Sortie.example:443", "--allow-host", "cad.example:8443")
        for name in ("sortie.example", "cad.example:8443"):
            for host in ({"Host": name}, {"Host": name.split(":")[0]}, {}):
                reply = self.sign_in(TOKEN, {**host, "Origin": f"https://{name}"})
                self.assertTrue(reply.headers["Set-Cookie"].endswith("; Secure"))
        self.assert_refused(self.sign_in(TOKEN, {"Origin": "https://sortie.example:9"}), 403)
        self.assert_refused(self.get("/", {**BEARER, "Host": "other.example"}), 403)
        self.assertEqual(self.get("/", {**BEARER, "Host": "192.0.2.1:8080"}).status, 200)

    def test_nothing_is_cached_or_framed_and_a_page_runs_only_its_own_scripts(self):
        self.listen()
        page = self.get("/")
        for reply in (page, self.post(), self.get("/nothing"), self.wire().send(b"?\r\n\r\n").reply()):
            self.assertEqual(reply.headers["Cache-Control"], "no-store")
            self.assertRegex(reply.headers["Content-Security-Policy"], "^default-src 'none';.* frame-ancestors 'none'")
        scripts = re.findall(rb"(?s)<script[^>]*>(.*?)</script", page.body)
        digests = [f"'sha256-{base64.b64encode(hashlib.sha256(script).digest()).decode()}'" for script in scripts]
        self.assertEqual(page.headers["Content-Security-Policy"].split("script-src ")[1].split(), ["'self'", *digests])
