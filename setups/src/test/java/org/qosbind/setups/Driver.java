package org.qosbind.setups;

import java.util.List;

/** What the tests do with an engine, in Java or over REST. */
interface Driver {
  /** An external task that a worker has locked, with its input {@code url}. */
  record Fetched(String id, long priority, Integer retries, String url) {}

  void deploy(String xml);

  /** Returns the id of the instance, which has the variable {@code region}. */
  String start(String process, String region);

  /** What {@link Shop#call} last returned in the instance. */
  List<String> calls(String instance);

  /** Runs the instance's only job, and throws if that fails. */
  void runJob(String instance);

  List<Fetched> fetch(String topic);

  void fail(String externalTask, int retries);

  void complete(String externalTask);

  boolean hasExternalTask(String instance);
}
