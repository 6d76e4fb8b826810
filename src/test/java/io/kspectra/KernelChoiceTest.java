package io.kspectra;

import static org.assertj.core.api.Assertions.assertThat;

import io.kspectra.dft.kernel.Simd;
import org.junit.jupiter.api.Test;

/** .ci/run repeats the numerical tests with each kind of kernel, and names it in test.kernels. */
class KernelChoiceTest {
  @Test
  void theKernelsThatWereAskedForAreLoaded() {
    assertThat(Simd.describe()).startsWith(System.getProperty("test.kernels", "vector kernels"));
  }
}
