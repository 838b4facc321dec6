"""The window. Only this package imports Qt."""

# Starts lmdesk out of the way, as at login: in the tray, or else minimised.
BACKGROUND_FLAG = "--background"
