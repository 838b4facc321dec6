"""Naive Bayes: learns from labelled documents, and suggests labels for the rest."""
