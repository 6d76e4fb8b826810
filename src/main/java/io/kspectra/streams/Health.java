package io.kspectra.streams;

import static io.kspectra.avro.SpectrumText.printable;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What keeps the processor from working just now. It tells the log of each change. */
public final class Health {
  public enum Part {
    BROKER,
    REGISTRY
  }

  private static final Logger LOG = LoggerFactory.getLogger(Health.class);

  private final Map<Part, String> problems = new EnumMap<>(Part.class);
  private final Throttle reminders = new Throttle();

  public synchronized void report(Part part, String problem) {
    boolean isNew = problems.put(part, printable(problem)) == null;
    if (reminders.allows() || isNew) {
      LOG.warn("{} Waiting, and trying again.", printable(problem));
    }
  }

  public synchronized void clear(Part part) {
    if (problems.remove(part) != null) {
      LOG.info("No longer waiting for the {}.", part.name().toLowerCase(Locale.ROOT));
    }
  }

  public synchronized boolean waitsFor(Part part) {
    return problems.containsKey(part);
  }

  public synchronized List<String> problems() {
    return List.copyOf(problems.values());
  }
}
