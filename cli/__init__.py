"""The command line: parse, call the library, render. It is the only folder that prints."""
