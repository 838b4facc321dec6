"""What is shown of a document: its text, the query's words in it, snippets and previews."""
