#!/usr/bin/env python3
"""Publishes the numbers on standard input, one a line, as one signal.

    seq 1000 | examples/publish.py pump-7 --rate 100

Needs Confluent's client: pip install 'confluent-kafka[avro]'
"""

import argparse
import sys
import time
from itertools import islice
from pathlib import Path

from confluent_kafka import KafkaError, Message, Producer
from confluent_kafka.schema_registry import SchemaRegistryClient
from confluent_kafka.schema_registry.avro import AvroSerializer
from confluent_kafka.serialization import MessageField, SerializationContext

FRAME_SIZE = 4096
SCHEMA = Path(__file__).resolve().parent.parent / "schemas" / "signal-frame.avsc"


def stop_on_failure(error: KafkaError | None, _: Message) -> None:
    if error is not None:
        sys.exit(f"A frame was not published: {error.str()}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Publishes standard input as one signal.")
    parser.add_argument("signal", help="the signal's id")
    parser.add_argument("--rate", type=float, help="samples a second")
    parser.add_argument("--topic", default="signal-frames")
    parser.add_argument("--brokers", default="localhost:9092")
    parser.add_argument("--registry", default="http://localhost:8081")
    args = parser.parse_args()

    registry = SchemaRegistryClient({"url": args.registry})
    serialize = AvroSerializer(registry, SCHEMA.read_text(encoding="utf-8"))
    context = SerializationContext(args.topic, MessageField.VALUE)
    producer = Producer({
        "bootstrap.servers": args.brokers,
        "enable.idempotence": True,
        "message.timeout.ms": 30_000,
        # Java's rule, so that a signal keeps its partition whichever client publishes it.
        "partitioner": "murmur2_random",
    })

    epoch = time.time_ns() // 1000  # Each run counts from 0 again, so it needs a higher epoch.
    index = 0
    last = False
    while not last:
        values = [float(line) for line in islice(sys.stdin, FRAME_SIZE)]
        last = len(values) < FRAME_SIZE
        frame = {
            "firstIndex": index,
            "values": values,
            # Left out, it takes the schema's default as a str, and fastavro raises a TypeError.
            "packed": b"",
            "sampleRate": args.rate,
            "epoch": epoch,
            "last": last,
        }
        producer.produce(
            args.topic,
            key=args.signal.encode(),  # Plain UTF-8, not Avro.
            value=serialize(frame, context),
            on_delivery=stop_on_failure,
        )
        producer.flush()
        index += len(values)


if __name__ == "__main__":
    main()
