"""Readers of the formats that have rules of their own."""
