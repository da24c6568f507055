package org.qosbind;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.annotation.Setting;
import org.qosbind.internal.model.annotation.WhatIf;
import org.qosbind.internal.model.text.InputFiles;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.Sources;

/**
 * Collects BPMN and WS-BPEL files, a catalog and annotations from outside, and reads them.
 *
 * <pre>{@code
 * for (Model model : Models.create().file(order).catalog(csv).weight("cost", 1).read()) {
 *   Result result = model.plan();
 * }
 * }</pre>
 *
 * <p>An annotation that is set here replaces an earlier one of the same name, a side file's and the
 * model's own. Not thread-safe; what {@link #read()} returns is.
 */
public final class Models {
  private final List<Sources.File> files = new ArrayList<>();
  private final List<Sources.File> sideFiles = new ArrayList<>();
  private final List<Setting> settings = new ArrayList<>();
  private final List<WhatIf> whatIfs = new ArrayList<>();
  private Approach approach = Approach.DEFAULT;
  private Sources.@Nullable File catalog;

  private Models() {}

  /** Starts without files. */
  public static Models create() {
    return new Models();
  }

  /** Adds a BPMN or WS-BPEL file. Its root element tells which it is. */
  public Models file(Path file) {
    files.add(source(file));
    return this;
  }

  /** Adds a model from memory, with the name that messages use. The content is copied. */
  public Models file(String name, byte[] content) {
    files.add(source(name, content));
    return this;
  }

  /** Sets the CSV file with the candidates of each service or partner link. */
  public Models catalog(Path file) {
    catalog = source(file);
    return this;
  }

  /** Sets the catalog from memory, with the name that messages use. The content is copied. */
  public Models catalog(String name, byte[] content) {
    catalog = source(name, content);
    return this;
  }

  /** Adds a side file, with one {@code [ELEMENT.]qos.NAME = VALUE} on each line. */
  public Models annotations(Path file) {
    sideFiles.add(source(file));
    return this;
  }

  /** Sets an attribute's weight, at least 0, in every process. Other weights stay. */
  public Models weight(String attribute, double weight) {
    return set("qos.weight." + attribute, Double.toString(weight));
  }

  /** Sets a constraint, such as {@code mean cost <= 2}, in every process. */
  public Models constraint(String name, String constraint) {
    return set("qos.constraint." + name, constraint);
  }

  /** Leaves out the constraint of this name, wherever it is stated. */
  public Models dropConstraint(String name) {
    whatIfs.add(new WhatIf.Drop("override", name));
    return this;
  }

  /**
   * Sets one value or limit of one candidate, inline or from the catalog.
   *
   * @param task a task's id, or a service's name for all tasks that use it
   * @param value as in a model, such as {@code 80ms}
   */
  public Models candidate(String task, String candidate, String attribute, String value) {
    whatIfs.add(new WhatIf.Value("override", task + "." + candidate + "." + attribute, value));
    return this;
  }

  /**
   * Chooses how policies are found: {@code bindings} (the default), {@code static}, {@code exact},
   * {@code tighten}, {@code penalise} or {@code combined}.
   *
   * @throws IllegalArgumentException for any other name
   */
  public Models method(String name) {
    approach = approach.with(Approach.method(name));
    return this;
  }

  /**
   * Limits each search among bindings. The default is 10 seconds.
   *
   * @throws IllegalArgumentException unless above 0 and at most a year
   */
  public Models timeLimit(Duration limit) {
    approach = new Approach(approach.method(), limit, approach.seed());
    return this;
  }

  /** Seeds all that is drawn at random. The default is 1. */
  public Models seed(long seed) {
    approach = new Approach(approach.method(), approach.limit(), seed);
    return this;
  }

  /** Sets an annotation, such as {@code qos.objective}, on every process. */
  public Models set(String name, String value) {
    return set("", name, value);
  }

  /** Sets an annotation on each process or element with the given id. */
  public Models set(String element, String name, String value) {
    settings.add(new Setting("override", "", element, name, value));
    return this;
  }

  /**
   * Reads the files, anew at each call. Bad input never throws: it shows in {@link Model#errors()}.
   *
   * @return in the files' order, each process that has a task with candidates or a mistake, and
   *     each file that has a mistake outside its processes, or nothing to plan but a property that
   *     looks like an annotation
   */
  public List<Model> read() {
    List<Model> models = new ArrayList<>();
    for (ModelFile file : new Sources(files, catalog, sideFiles, settings, whatIfs).load()) {
      models.addAll(Model.allIn(file, approach));
    }
    return List.copyOf(models);
  }

  private static Sources.File source(Path file) {
    return new Sources.File(file.toString(), () -> InputFiles.read(file));
  }

  private static Sources.File source(String name, byte[] content) {
    byte[] copy = content.clone();
    return new Sources.File(name, () -> InputFiles.read(new ByteArrayInputStream(copy)));
  }
}
