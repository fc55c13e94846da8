#!/usr/bin/env python3
"""Follows a pair's models on Kafka, prices a ladder of one-touches on each, and plots the last.

Needs the packages confluent-kafka and matplotlib. Against `lsv demo`, which prints both addresses:

    python3 subscriber.py 127.0.0.1:PORT http://127.0.0.1:5080 --out touches.png
"""
import argparse
import json
import os
import urllib.request
import uuid
from collections.abc import Iterator
from datetime import date, timedelta
from itertools import islice
from typing import Any

from confluent_kafka import Consumer, KafkaException
from matplotlib.figure import Figure

Json = dict[str, Any]

# Upper barriers, as multiples of spot, and how long the touches run: 26 weeks, so that they expire on a weekday.
BARRIERS = [1.01, 1.02, 1.04, 1.06, 1.09, 1.12]
LIFE = timedelta(weeks=26)
# How long to wait for a first model, and how long a pause shows that the topic has been read to its end.
PATIENCE_SECONDS = 120
PAUSE_SECONDS = 0.1


def models(bootstrap: str, pair: str) -> Iterator[Json]:
    """The pair's newest model, each time that one is asked for and there is a newer."""
    # A new group that commits nothing starts from each pair's latest model, because the topic is compacted.
    consumer = Consumer({
        "bootstrap.servers": bootstrap,
        "group.id": f"sample-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "enable.auto.commit": False,
    })
    consumer.subscribe(["lsv.models"])
    sequence = 0
    newest = None
    try:
        while True:
            message = consumer.poll(PAUSE_SECONDS if newest else PATIENCE_SECONDS)
            if message is None and newest is None:
                raise SystemExit(f"No model of {pair} came in {PATIENCE_SECONDS} s.")
            if message is None:
                yield json.loads(newest or "")
                newest = None
            elif message.error():
                raise KafkaException(message.error())
            elif message.key() == pair.encode() and message.value():
                # A message can come twice, or after a newer one. The header tells without parsing the model.
                number = int(dict(message.headers())["lsv-sequence"])
                if number > sequence:
                    sequence = number
                    newest = message.value()
    finally:
        consumer.close()


def price(url: str, trade: Json) -> Json:
    request = urllib.request.Request(f"{url.rstrip('/')}/api/price", json.dumps(trade).encode())
    request.add_header("Content-Type", "application/json")
    if key := os.environ.get("LSV_API_KEY"):
        request.add_header("Authorization", f"Bearer {key}")
    with urllib.request.urlopen(request) as response:
        mark: Json = json.load(response)
    if "error" in mark:
        raise SystemExit(mark["error"]["message"])
    return mark


def ladder(url: str, model: Json) -> list[Json]:
    expiry = date.fromisoformat(model["valuationDate"]) + LIFE
    terms = {"id": "ladder", "pair": model["pair"], "product": "oneTouch", "notional": 100, "expiry": str(expiry)}
    return [price(url, terms | {"upper": multiple * model["spot"]}) for multiple in BARRIERS]


def plot(model: Json, marks: list[Json], path: str) -> None:
    figure = Figure(figsize=(11, 4), layout="constrained")
    smiles, touches = figure.subplots(1, 2)
    quotes = model["fit"]["quotes"]
    for tenor in dict.fromkeys(quote["tenor"] for quote in quotes):
        smile = sorted((quote["strike"], 100 * quote["marketVol"]) for quote in quotes if quote["tenor"] == tenor)
        smiles.plot(*zip(*smile), marker=".", label=tenor)
    smiles.set(title=f"{model['pair']} smiles", xlabel="Strike", ylabel="Vol, %")
    smiles.legend(ncols=2, fontsize="small")
    theoretical = [mark["blackScholesValue"] for mark in marks]
    touches.plot(theoretical, [mark["value"] - mark["blackScholesValue"] for mark in marks], marker="o")
    touches.set(title="Six-month one-touches", xlabel="Black-Scholes value, %", ylabel="Model less Black-Scholes, %")
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bootstrap", help="Kafka, as HOST:PORT")
    parser.add_argument("url", help="the service's HTTP address")
    parser.add_argument("--pair", default="EURUSD")
    parser.add_argument("--models", type=int, default=5, help="how many models to follow")
    parser.add_argument("--out", default="touches.png")
    arguments = parser.parse_args()
    for model in islice(models(arguments.bootstrap, arguments.pair), arguments.models):
        marks = ladder(arguments.url, model)
        values = " ".join(f"{mark['value']:5.2f}" for mark in marks)
        print(f"{model['pair']} {model['spot']:.5f} {model['status']}: {values}")
        plot(model, marks, arguments.out)


if __name__ == "__main__":
    main()
