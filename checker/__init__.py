"""The independent checker of traces and certificates.

Its worth is that it shares no code with what it checks, so it imports no other folder of ours.
"""
