package org.qosbind.setups;

import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** The application's bean, {@code shop}. It names no class of an engine, so it runs on all. */
public final class Shop {
  private final Map<String, String> calls = new ConcurrentHashMap<>();

  /** Returns all the calls of the instance, between spaces, those rolled back too. */
  public String call(String instance, String url) {
    String all = calls.merge(instance, url, (earlier, last) -> earlier + " " + last);
    if (url.startsWith("down")) {
      throw new IllegalStateException("provider is down");
    }
    return all;
  }

  public boolean isEuropean(String region) {
    return region.equals("EU");
  }

  public String url(String endpoint) {
    return endpoint + "/send";
  }

  public String newKey() {
    return UUID.randomUUID().toString();
  }
}
