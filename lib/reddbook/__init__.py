"""Salmon field data in, finished technical reports out."""
