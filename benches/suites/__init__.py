"""The benchmark suites: each has `run(bench)`."""
