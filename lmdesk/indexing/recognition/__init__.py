"""Text recognition (OCR), the slow work that follows an update and never holds one up.

Reading a file only looks its scans up. A file with pages that are not known yet is committed with
the reason ``WAITING``; workers recognise those pages, and the file is then read again.
"""
