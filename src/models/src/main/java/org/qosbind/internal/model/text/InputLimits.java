package org.qosbind.internal.model.text;

import java.util.regex.Pattern;

/** The largest input that is read. See docs/limits.md. */
public final class InputLimits {
  public static final int FILE_MEGABYTES = 50;
  public static final int FILE_BYTES = FILE_MEGABYTES * 1024 * 1024;

  /** Levels of XML elements, where the root is the first. Leaves room for 200 subprocesses. */
  public static final int NESTING = 256;

  /** In a catalog, and in a model file, where a service counts once for each task that names it. */
  public static final int CANDIDATES = 1_000_000;

  /** Levels of called processes that are planned as part of one caller. */
  public static final int CALL_DEPTH = 200;

  /** BPMN elements of a caller and the processes that it steers, each once for each path to it. */
  public static final int TREE_ELEMENTS = 200_000;

  /** That one process defines. */
  public static final int ATTRIBUTES = 100;

  public static final int CONSTRAINTS = 1000;

  /** Of a catalog, without empty ones at the end. */
  public static final int COLUMNS = 1000;

  /** Listed for one catalog or process. */
  public static final int ERRORS = 1000;

  /** Listed for one process, of those that a file can cause without bound. */
  public static final int WARNINGS = 100;

  /** The refusal of a catalog with more rows than {@link #CANDIDATES}. */
  public static final String TOO_MANY_ROWS =
      "there are more candidates than the limit of " + CANDIDATES + ".";

  /** The refusal of a catalog with more than {@link #COLUMNS}. */
  public static final String TOO_MANY_COLUMNS =
      "there are more columns than the limit of " + COLUMNS + ".";

  /** The refusal of a file with more than {@link #FILE_BYTES}. */
  public static final String TOO_LARGE =
      "the file is larger than the limit of " + FILE_MEGABYTES + " MB.";

  /** No quote comes first, so these are not users' own words. */
  private static final Pattern REFUSAL = Pattern.compile("[^']* than the limit of \\d");

  private InputLimits() {}

  /** Whether the error refuses input for its size. All of those are worded alike. */
  public static boolean isRefusal(Finding error) {
    return REFUSAL.matcher(error.message()).lookingAt();
  }
}
