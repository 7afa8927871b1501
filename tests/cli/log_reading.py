"""What the tests of reading logs and lists share. Their logs are short, and so quick to fit."""

import re
import shlex
from datetime import datetime, timedelta

import calibrate_test
from exports import make_calls, plain

# On days whose dates can be read only one way.
FEW = sorted(make_calls(60, datetime(2019, 5, 13), days=3), key=lambda call: call.time)


def after(call, minutes):
    return call.time + timedelta(minutes=minutes)


class ReadingTest(calibrate_test.CalibrateTest):
    reference = None

    def calibrate(self, content, *flags):
        return super().calibrate(content, *flags, *([] if "--zones" in flags else ["--cell-km", 5]))

    def assert_reads(self, content, *flags, **columns):
        """The log gives the very zones and rates that FEW does in a plain table."""
        if not ReadingTest.reference:
            self.calibrate(plain(FEW), "--type", "none")
            ReadingTest.reference = self.fitted()
        summary = self.calibrate(content, "--type", "none", *flags)
        self.assertEqual(summary["calls"], len(FEW), summary)
        self.assertTrue(self.fitted() == self.reference, summary)
        self.assertEqual({role: summary["columns"].get(role) for role in columns}, columns)
        return summary

    def said(self, summary, pattern, kind="warnings"):
        found = re.search(pattern, "\n".join(summary[kind]))
        self.assertTrue(found, summary[kind])
        return found

    def suggested(self, summary, pattern):
        return shlex.split(self.said(summary, pattern).group(1))
