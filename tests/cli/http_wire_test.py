"""The protocol itself, and the bounds on clients that are slow, greedy or broken."""

import socket
import time

from listening import ListeningTest
from program import trials
from running import state_bytes
from wire import head, posted

STATE = state_bytes()
CHUNKED = head("Transfer-Encoding: chunked")


def chunks(body, size):
    pieces = [body[at : at + size] for at in range(0, len(body), size)]
    return b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in pieces)


class WireTest(ListeningTest):
    def test_one_connection_carries_requests_of_every_form_in_order(self):
        self.listen()
        wire = self.wire().send(
            posted(state_bytes("FIRST"))
            + b"\r\n"
            + head(start="HEAD /openapi.json HTTP/1.1")
            + CHUNKED + chunks(state_bytes("SECOND"), 7) + b"0;last\r\nOrigin: null\r\n\r\n"
            + posted(b"{}")
            + head(start="GET /nothing?x=1 HTTP/1.1")
            + head(start="GET /v1/decide HTTP/1.1")
            + head("Connection: close", start="GET /healthz?probe HTTP/1.1")
        )
        self.assertEqual(wire.reply().json()["event"]["call"], "FIRST")
        self.assertEqual(int(wire.reply(has_body=False).headers["Content-Length"]), len(self.get("/openapi.json").body))
        self.assertEqual(wire.reply().json()["event"]["call"], "SECOND")
        self.assert_refused(wire.reply(), 400)
        self.assert_refused(wire.reply(), 404)
        self.assert_refused(refused := wire.reply(), 405)
        self.assertEqual(refused.headers["Allow"], "POST")
        self.assertEqual((wire.reply().status, wire.rest()), (200, b""))
        probe = self.wire().send(b"GET /healthz HTTP/1.0\r\n\r\n")
        self.assertEqual((probe.reply().status, probe.rest()), (200, b""))

    def test_a_request_may_be_split_anywhere(self):
        self.listen()
        request = CHUNKED + chunks(b'{"units": 7}', 8) + b"0\r\nA: b\r\n\r\n"
        wire = self.wire()
        whole = wire.send(request).reply().json()["error"]["path"]
        for cut in range(len(request) - 1, 0, -(len(request) // trials(len(request)))):
            wire.send(request[:cut])
            time.sleep(0.0005)
            self.assertEqual(wire.send(request[cut:]).reply().json()["error"]["path"], whole, cut)

    def test_a_client_that_asks_first_is_told_to_go_on_or_to_spare_itself(self):
        self.listen()
        wire = self.wire().send(head("Expect: 100-Continue", f"Content-Length: {len(STATE)}"))
        self.assertEqual(wire.reply().status, 100)
        self.assertEqual(wire.send(STATE).reply().status, 200)
        self.assert_refused(wire.send(head("Expect: 100-continue", f"Content-Length: {2**63}")).reply(), 413)

    def test_what_cannot_be_read_gets_one_error_and_the_connection_ends(self):
        self.listen()
        after = head(start="GET /healthz HTTP/1.1")
        cases = [
            (b"\x16\x03\x01\x02\x00\x01\x00\x01\xfc\x03\x03" * 3, 400),
            (STATE + b"\n", 400),
            (head("Content-Length: -1"), 400),
            (head("Content-Length: 1", "Content-Length: 2"), 400),
            (head("Content-Length: 5", "Transfer-Encoding: chunked"), 400),
            (head("Transfer-Encoding: gzip"), 501),
            (CHUNKED + b"zz\r\n", 400),
            (CHUNKED + b"1;" + b"x" * 70_000, 431),
            (CHUNKED + chunks(b" " * 9_000_000, 65_536), 413),
            (head("Cookie: " + "x" * 70_000), 431),
            (head(*["Padding: " + "x" * 50] * 300), 431),
            (posted(STATE, "Expect: miracles"), 417),
            (posted(STATE, "Content-Encoding: gzip"), 415),
            (head("Content-Length: 5000", start="POST /sign-in HTTP/1.1"), 413),
        ]
        for request, status in cases:
            with self.subTest(request[:90]):
                wire = self.wire().send(request + after)
                self.assert_refused(wire.reply(), status)
                self.assertEqual(wire.rest(), b"")
        wire = self.wire().send(posted(STATE)[:-1])
        wire.socket.shutdown(socket.SHUT_WR)
        self.assert_refused(wire.reply(), 400, "cut off")
        self.assertEqual(self.post(STATE.ljust(8 * 2**20)).status, 200)

    def test_slow_clients_are_timed_out(self):
        self.listen("--client-timeout-ms", 400)
        silent, stalled = self.wire(), [self.wire().send(posted(STATE)[:cut]) for cut in (10, -10)]
        for wire in stalled:
            self.assert_refused(wire.reply(), 408)
        self.assertEqual(silent.rest(), b"")

    def test_idle_connections_give_way_to_a_new_one(self):
        self.listen("--client-timeout-ms", 600000)
        wires = [self.wire() for _ in range(256)]
        self.assertEqual(self.post().status, 200)
        self.assert_refused(wires[0].reply(), 503, "connections")
        self.assertLessEqual(self.metrics()["http_connections"], 256)
        self.assertEqual(wires[-1].send(posted(STATE)).reply().status, 200)

    def test_large_bodies_are_few_and_do_not_keep_out_small_ones(self):
        self.listen("--client-timeout-ms", 600000)
        large = head("Expect: 100-continue", "Content-Length: 1000000")
        statuses = [self.wire().send(large).reply().status for _ in range(17)]
        self.assertEqual(statuses, [100] * 16 + [503])
        self.assertEqual(self.post().status, 200)
