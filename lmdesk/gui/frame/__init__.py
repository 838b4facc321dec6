"""The main window: its menus, tabs, status bar and first screen."""
