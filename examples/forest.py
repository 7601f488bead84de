"""A scikit-learn model as the trial of a sweep: jobs/ensgd run examples/forest.yaml"""

import json
import os

from sklearn.datasets import load_digits
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import train_test_split

with open(os.environ["ENSGD_PARAMS"]) as file:
    given = json.load(file)

x, y = load_digits(return_X_y=True)
x_train, x_held, y_train, y_held = train_test_split(x, y, test_size=0.3, random_state=0)
forest = RandomForestClassifier(
    n_estimators=given["trees"],
    max_features=given["max_features"],
    random_state=given["seed"],
    n_jobs=int(os.environ["ENSGD_THREADS"]),
).fit(x_train, y_train)

with open(os.environ["ENSGD_METRICS"], "a") as metrics:
    print(json.dumps({"accuracy": forest.score(x_held, y_held)}), file=metrics)
