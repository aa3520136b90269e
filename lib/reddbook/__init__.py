"""Salmon field data in, finished technical reports out."""

from reddbook.alias_loader import install

install()
