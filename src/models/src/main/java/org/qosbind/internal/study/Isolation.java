package org.qosbind.internal.study;

import java.util.function.Function;
import java.util.function.Supplier;

/** Keeps whatever goes wrong with one file from reaching the others. */
public final class Isolation {
  private Isolation() {}

  /**
   * The result of {@code work}, or else what {@code failed} makes of the cause, which is a sentence
   * for users. By then the memory and the stack that the work took are free again.
   */
  public static <T> T attempt(Supplier<T> work, Function<String, T> failed) {
    try {
      return work.get();
    } catch (OutOfMemoryError e) {
      return failed.apply("there is not enough memory. Give Java more, as in java -Xmx4g.");
    } catch (StackOverflowError e) {
      return failed.apply(
          "it is nested too deeply for the stack. Give Java more, as in java -Xss64m.");
    } catch (RuntimeException | Error e) {
      StackTraceElement[] trace = e.getStackTrace();
      return failed.apply(
          "qosbind failed with " + e + (trace.length == 0 ? "" : " at " + trace[0]));
    }
  }
}
