"""Outlook's data files ([MS-PST]), pst and ost, from the blocks on disk up to the messages."""
