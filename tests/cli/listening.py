"""For tests of the commands that listen, always on loopback."""

import http.client
import json
import re
from urllib.parse import urlsplit

from running import PATIENCE_S, RULE, RunningTest, state_bytes
from wire import Reply, Wire

TOKEN = "a+token/with=signs&0123456789"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
# A decision that lasts until its deadline.
ENDLESS = ["--scenarios", "10000", "--horizon", "7200", "--threads", "1"]


class ListeningTest(RunningTest):
    def listen(self, *flags, command=("serve",), policy=RULE, address="127.0.0.1:0", **how):
        self.server = self.start(*command, "--listen", address, *policy, *flags, **how)
        self.url = json.loads(self.server.stdout.readline())["listening"]
        self.port = urlsplit(self.url).port

    def token_flags(self, content=TOKEN.encode() + b"\n"):
        (self.folder / "token.txt").write_bytes(content)
        return ["--token-file", self.folder / "token.txt"]

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_S)
        try:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path, headers=None):
        return self.request("GET", path, headers=headers)

    def post(self, body=None, headers=None):
        return self.request("POST", "/v1/decide", state_bytes() if body is None else body, headers)

    def wire(self):
        wire = Wire(self.port)
        self.addCleanup(wire.close)
        return wire

    def metrics(self):
        samples = re.findall(r"(?m)^sortie_(\S+) (\S+)$", self.get("/metrics").body.decode())
        return {name: float(value) for name, value in samples}

    def assert_refused(self, reply, status, words=""):
        self.assertEqual((reply.status, reply.json()["format"]), (status, "sortie-error/1"), reply.body)
        self.assertIn(words, reply.json()["error"]["message"])

    def stop(self):
        self.server.terminate()
        self.assertEqual(self.server.wait(PATIENCE_S), 0)
