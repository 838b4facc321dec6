"""From the source to what a person installs."""
