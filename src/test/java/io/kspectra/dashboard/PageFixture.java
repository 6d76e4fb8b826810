package io.kspectra.dashboard;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInfo;

/** A dashboard that a test fills with spectra, and a browser in which no script may fail. */
@Tag("browser")
abstract class PageFixture {
  static Browser browser;

  final MemoryFeed feed = new MemoryFeed();
  History history = new History();
  Dashboard dashboard;

  @BeforeAll
  static void launch() throws IOException {
    browser = new Browser();
  }

  @AfterAll
  static void quit() throws IOException {
    browser.close();
  }

  @BeforeEach
  void serve() throws IOException {
    dashboard = new Dashboard(history, feed, "127.0.0.1", 0, null);
  }

  @AfterEach
  void nothingWentWrongInThePage(TestInfo test) {
    browser.call(
        "screenshot",
        "target/screenshots/" + test.getTestMethod().orElseThrow().getName() + ".png");
    dashboard.close();
    assertThat(browser.call("problems")).isEmpty();
  }

  /** What is drawn above one tick of x, at some ticks of y. */
  static String column(String chart, String x, String... ys) {
    return Stream.of(ys).map(y -> browser.colourAt(chart, x, y)).collect(joining(" "));
  }

  void open() {
    open("");
  }

  void open(String fragment) {
    browser.call("open", dashboard.url() + fragment, 1440, 900, "light");
  }
}
