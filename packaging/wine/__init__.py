"""Runs the tests, the build and the smoke test for Windows on Linux, under Wine."""
