package io.kspectra.dft.kernel;

import java.util.function.Function;

/** Chooses between the vector kernels and their scalar twins, once. */
public final class Simd {
  private static final String MODULE = "jdk.incubator.vector";

  private Simd() {}

  /** Which kernels run, for the log. */
  public static String describe() {
    return Kernels.ACTIVE.toString();
  }

  /** The vector twin with this name, or else the scalar one, which is told why. */
  static <T> T twin(String name, Class<T> type, Function<String, T> scalar) {
    if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadModule()) {
      return scalar.apply("start Java with --add-modules " + MODULE + " for speed");
    }
    try {
      // By name, since the class cannot be linked without the module.
      return Class.forName("io.kspectra.dft.kernel." + name)
          .asSubclass(type)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return scalar.apply("no vector kernels: " + (e.getCause() == null ? e : e.getCause()));
    }
  }

  /** Works where bin/kspectra has allowed it, to spare the terminal the JVM's incubator warning. */
  private static boolean loadModule() {
    try {
      Class.forName("jdk.internal.module.Modules")
          .getMethod("loadModule", String.class)
          .invoke(null, MODULE);
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
