"""A bare HTTP client for loopback, which can also send what no library would."""

import http.client
import json
import socket
from collections import namedtuple

PATIENCE_S = 60


class Reply(namedtuple("Reply", "status headers body")):
    def json(self):
        return json.loads(self.body)


def head(*headers, start="POST /v1/decide HTTP/1.1"):
    return "\r\n".join([start, "Host: localhost", *headers, "", ""]).encode()


def posted(body, *headers):
    return head(f"Content-Length: {len(body)}", *headers) + body


class Wire:
    """A connection that sends whatever bytes it is given."""

    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.input = self.socket.makefile("rb")

    def send(self, data):
        self.socket.sendall(data)
        return self

    def reply(self, has_body=True):
        status = int(self.input.readline().split()[1])
        headers = http.client.parse_headers(self.input)
        return Reply(status, headers, self.input.read(int(headers.get("Content-Length", 0)) if has_body else 0))

    def rest(self):
        """All that comes until the server closes."""
        return self.input.read()

    def close(self):
        self.input.close()
        self.socket.close()
