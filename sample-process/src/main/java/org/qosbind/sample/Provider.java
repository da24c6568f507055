package org.qosbind.sample;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;

/** A paid service on a free loopback port. It keeps its own books and knows nothing of the plan. */
final class Provider implements AutoCloseable {
  private static final int BACKLOG = 256;

  /** The calls that a provider served and what it charged for them. */
  record Bill(long calls, double amount) {}

  private final Time time;
  private final String task;
  private final String name;
  private volatile int delayMillis;
  private volatile boolean down;
  private final AtomicLong refused = new AtomicLong();
  private final HttpServer server;
  private final ExecutorService handlers = Executors.newCachedThreadPool();
  private double price;
  private Bill bill = new Bill(0, 0);

  private Provider(Time time, String task, String name, double price, int delayMillis)
      throws IOException {
    this.time = time;
    this.task = task;
    this.name = name;
    this.price = price;
    this.delayMillis = delayMillis;
    this.server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), BACKLOG);
  }

  static Provider start(Time time, String task, String name, double price, int delayMillis) {
    try {
      Provider provider = new Provider(time, task, name, price, delayMillis);
      provider.server.createContext("/", provider::serve);
      provider.server.setExecutor(provider.handlers);
      provider.server.start();
      return provider;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot start the provider " + name, e);
    }
  }

  /** The id of the task that this provider can do. */
  String task() {
    return task;
  }

  /** The candidate id in the model. */
  String name() {
    return name;
  }

  int delayMillis() {
    return delayMillis;
  }

  void setDelayMillis(int delayMillis) {
    this.delayMillis = delayMillis;
  }

  /** While it is down, it refuses every call at once and charges nothing. */
  void setDown(boolean down) {
    this.down = down;
  }

  long refused() {
    return refused.get();
  }

  String address() {
    return "http://localhost:" + server.getAddress().getPort();
  }

  synchronized double price() {
    return price;
  }

  synchronized void setPrice(double price) {
    this.price = price;
  }

  /** Hands over the bill for the calls since the last one. */
  synchronized Bill settle() {
    Bill due = bill;
    bill = new Bill(0, 0);
    return due;
  }

  private synchronized void charge() {
    bill = new Bill(bill.calls() + 1, bill.amount() + price);
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (down) {
        refused.incrementAndGet();
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_UNAVAILABLE, -1);
        return;
      }
      time.sleep(delayMillis);
      charge();
      exchange.sendResponseHeaders(HttpURLConnection.HTTP_NO_CONTENT, -1);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
  }
}
