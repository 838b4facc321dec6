"""Naive Bayes by scikit-learn, from the texts alone."""

from sklearn.feature_extraction.text import CountVectorizer
from sklearn.naive_bayes import BernoulliNB, MultinomialNB
from sklearn.pipeline import make_pipeline


def fitted(model, files, labels):
    kind = {"multinomial": MultinomialNB, "bernoulli": BernoulliNB}[model.name]
    pipeline = make_pipeline(CountVectorizer(analyzer=str.split), kind(alpha=model.alpha))
    return pipeline.fit([files[name] for name in labels], list(labels.values()))
