package io.kspectra.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueTest {
  @Test
  void aWrongKeyIsReportedAtItsOwnLine() {
    assertThatThrownBy(() -> Config.parse("analysis:\n  - name: a\n", Map.of()))
        .hasMessageStartingWith("analysis (line 1) is not a key here");
  }

  /** In these, _ is the no-break space. */
  @ParameterizedTest
  @ValueSource(
      strings = {"  port:_80", "  port_: 80", "__port: 80", "  -_port: 80", "  {a: b,_port: 80}"})
  void aNoBreakSpaceAtAKeyIsNamed(String line) {
    assertThatThrownBy(() -> Config.parse("http:\n" + line.replace('_', '\u00a0'), Map.of()))
        .isInstanceOf(BadConfig.class)
        .hasMessageContainingAll("no-break space (U+00A0)", "line 2", "as in 'port: ...'");
  }

  @Test
  void aNoBreakSpaceInTextIsText() {
    String yaml = "\ufeffa: 50_Hz # note_: b\nc: 'd,_e: f'".replace('_', '\u00a0');
    Value root = Value.parse(yaml, Map.of());
    assertThat(root.get("a").text()).isEqualTo("50\u00a0Hz");
    assertThat(root.get("c").text()).isEqualTo("d,\u00a0e: f");
  }
}
