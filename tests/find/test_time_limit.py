"""The time limit that every test here has."""

import os
import select
import subprocess
import time
import unittest

from time_limit import limit_time


class TimeLimit(unittest.TestCase):
    def assert_is_stopped(self, hang):
        class Hanging(unittest.TestCase):
            def runTest(self):
                limit_time(self, 0.5)
                hang()

        started = time.monotonic()
        result = Hanging().run()
        self.assertLess(time.monotonic() - started, 15)
        self.assertIn("took more than 0.5 seconds", result.failures[0][1])

    def test_it_stops_python_code(self):
        self.assert_is_stopped(lambda: time.sleep(20))

    def test_it_kills_every_process_that_the_test_started(self):
        for script in ("sleep 20 &", "env -i sh -c 'trap \"\" TERM; sleep 20; true'; true"):
            reader, writer = os.pipe()
            self.addCleanup(os.close, reader)
            self.assert_is_stopped(lambda: subprocess.run(
                ["sh", "-c", script], capture_output=True, pass_fds=[writer]))
            os.close(writer)
            # The pipe reaches its end only when no process holds it.
            self.assertTrue(select.select([reader], [], [], 5)[0], script)
