"""Word processors', spreadsheets' and presentations' files."""
