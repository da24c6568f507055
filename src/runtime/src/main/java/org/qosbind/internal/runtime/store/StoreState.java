package org.qosbind.internal.runtime.store;

/** Where a node keeps what it learns. */
public enum StoreState {
  /** In the database, and the last round reached it. */
  DATABASE,
  /** In the database, but the last round could not read or write it. */
  FAILING,
  /** Only in memory, since the tables could not be used at the start. */
  MEMORY
}
