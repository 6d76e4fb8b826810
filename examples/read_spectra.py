#!/usr/bin/env python3
"""Prints each spectrum's measures and its strongest point, from the start of the topic.

    examples/read_spectra.py --count 10

Needs Confluent's client: pip install 'confluent-kafka[avro]'
"""

import argparse
import sys
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import islice
from typing import Any, cast

from confluent_kafka import Consumer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroDeserializer
from confluent_kafka.serialization import MessageField, SerializationContext

Spectrum = dict[str, Any]  # schemas/spectrum.avsc describes the fields.


def spectra(consumer: Consumer, registry: SchemaRegistryClient, topic: str) -> Iterator[Spectrum]:
    deserialize = AvroDeserializer(registry)
    context = SerializationContext(topic, MessageField.VALUE)
    consumer.subscribe([topic])
    while True:
        message = consumer.poll(1)
        if message is None:
            continue
        if error := message.error():
            sys.exit(f"Cannot read {topic}: {error.str()}")
        yield cast(Spectrum, deserialize(message.value(), context))


def describe(spectrum: Spectrum) -> Iterator[str]:
    # Spectra of release 0.1.0 have neither warnings nor measures.
    doubts = spectrum.get("warnings", []) + ([] if spectrum["complete"] else ["incomplete"])
    # !r keeps the control characters of an id from the terminal.
    title = "{signal!r} {analysis!r} from sample {firstIndex}".format_map(spectrum)
    yield ", ".join([title, *doubts])
    for measure in spectrum.get("measures", []):
        yield "  {name!r}: {value:.7g} +/- {error:.2g} {unit!r}".format_map(measure)
    if magnitudes := spectrum["magnitude"]:
        i = magnitudes.index(max(magnitudes))
        at = f"{spectrum['hz'][i]:g} Hz" if spectrum["hz"] else f"k = {spectrum['k'][i]:g}"
        yield f"  strongest, at {at}: {magnitudes[i]:.7g} +/- {spectrum['magnitudeError'][i]:.2g}"


def main() -> None:
    parser = argparse.ArgumentParser(description="Prints a summary of each spectrum.")
    parser.add_argument("--count", type=int, help="stop after so many")
    parser.add_argument("--topic", default="signal-spectra")
    parser.add_argument("--brokers", default="localhost:9092")
    parser.add_argument("--registry", default="http://localhost:8081")
    args = parser.parse_args()

    registry = SchemaRegistryClient({"url": args.registry})
    consumer = Consumer({
        "bootstrap.servers": args.brokers,
        "group.id": f"read-{args.topic}",
        "auto.offset.reset": "earliest",
        "enable.auto.commit": False,  # So each run starts from the beginning.
        # Otherwise the spectra of aborted transactions come too, and some windows twice.
        "isolation.level": "read_committed",
    })
    with closing(consumer), suppress(KeyboardInterrupt):
        for spectrum in islice(spectra(consumer, registry, args.topic), args.count):
            print("\n".join(describe(spectrum)), flush=True)


if __name__ == "__main__":
    main()
