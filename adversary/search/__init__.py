"""What builds, varies and shrinks games, for the fuzzer and for `attack`."""
