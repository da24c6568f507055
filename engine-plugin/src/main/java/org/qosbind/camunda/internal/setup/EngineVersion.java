package org.qosbind.camunda.internal.setup;

import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** An engine's name and version. It uses no class of an engine, so it loads on any. */
public record EngineVersion(String vendor, String number) {

  /** Takes the interface {@code ProcessEngine} of either vendor. */
  public static EngineVersion of(Class<?> engine) {
    String vendor = engine.getName().contains(".operaton.") ? "Operaton" : "Camunda";
    return new EngineVersion(
        vendor, Objects.requireNonNullElse(number(engine, vendor), "of an unknown version"));
  }

  /** The manifest comes second, since in a merged jar it has the application's version. */
  private static @Nullable String number(Class<?> engine, String vendor) {
    try (InputStream file = engine.getResourceAsStream("product-info.properties")) {
      if (file == null) {
        return engine.getPackage().getImplementationVersion();
      }
      Properties product = new Properties();
      product.load(file);
      return product.getProperty(vendor.toLowerCase(Locale.ROOT) + ".version");
    } catch (IOException e) {
      return null;
    }
  }

  /** Camunda itself supports Java 17 from 7.17 on. */
  boolean isTooOld() {
    return vendor.equals("Camunda") && number.matches("7\\.(\\d|1[0-6])\\..*");
  }

  public String refusal(String reason) {
    return "qosbind cannot run on %s %s: %s. ".formatted(vendor, number, reason)
        + "qosbind-engine-plugin.jar serves Camunda 7.17 to 7.24, and"
        + " qosbind-engine-plugin-operaton.jar serves Operaton 1.0.";
  }
}
