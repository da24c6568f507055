package org.qosbind.internal.cli;

import static org.qosbind.internal.model.text.Text.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qosbind.internal.model.ModelFile;
import org.qosbind.internal.model.annotation.Setting;
import org.qosbind.internal.model.annotation.WhatIf;
import org.qosbind.internal.study.Sources;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The files that a subcommand works on, and the annotations that are laid over them. */
final class Inputs {
  @Option(
      names = "--catalog",
      paramLabel = "FILE",
      description = "A CSV file with the candidates of each qos.service or partner link.")
  private @Nullable String catalogFile;

  @Option(
      names = "--annotations",
      paramLabel = "FILE",
      description = "A side file with one [ELEMENT.]qos.NAME = VALUE on each line.")
  private List<String> sideFiles = new ArrayList<>();

  @Option(
      names = "--weight",
      paramLabel = "ATTRIBUTE=WEIGHT",
      converter = WeightOption.class,
      description = "Sets a weight in every process, such as cost=1.")
  private List<Setting> weights = new ArrayList<>();

  @Option(
      names = "--constraint",
      paramLabel = "NAME=CONSTRAINT",
      converter = ConstraintOption.class,
      description = "Sets a constraint in every process, such as 'budget=mean cost <= 2'.")
  private List<Setting> constraints = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "[ELEMENT.]qos.NAME=VALUE",
      converter = SetOption.class,
      description = "Sets any annotation, such as retry.qos.loopCount=3.")
  private List<Setting> others = new ArrayList<>();

  @Option(
      names = "--drop-constraint",
      paramLabel = "NAME",
      description = "Leaves out the constraint of this name.")
  private List<String> dropped = new ArrayList<>();

  @Option(
      names = "--candidate",
      paramLabel = "TASK.CANDIDATE.ATTRIBUTE=VALUE",
      converter = CandidateOption.class,
      description = "Sets one value, such as notify.fast.cost=0.02. TASK may also be a service.")
  private List<WhatIf> values = new ArrayList<>();

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "BPMN or WS-BPEL files.")
  private List<String> modelFiles = new ArrayList<>();

  List<ModelFile> load() {
    return new Sources(
            modelFiles.stream().map(Sources.File::at).toList(),
            catalogFile == null ? null : Sources.File.at(catalogFile),
            sideFiles.stream().map(Sources.File::at).toList(),
            Stream.of(weights, constraints, others).flatMap(List::stream).toList(),
            Stream.concat(
                    dropped.stream().map(name -> new WhatIf.Drop("--drop-constraint", name)),
                    values.stream())
                .toList())
        .load();
  }

  private static Setting named(String kind, String text, String example) {
    if (!text.matches("(?s)[^<>=]+=.*")) {
      throw new TypeConversionException(
          quote(text) + " needs a name, '=' and a value, such as " + quote(example) + ".");
    }
    return Setting.parse("--" + kind, "qos." + kind + "." + text);
  }

  static final class WeightOption implements ITypeConverter<Setting> {
    @Override
    public Setting convert(String text) {
      return named("weight", text, "cost=1");
    }
  }

  static final class ConstraintOption implements ITypeConverter<Setting> {
    @Override
    public Setting convert(String text) {
      return named("constraint", text, "budget=mean cost <= 2");
    }
  }

  static final class CandidateOption implements ITypeConverter<WhatIf> {
    @Override
    public WhatIf convert(String text) {
      int equals = text.lastIndexOf('=');
      if (equals < 0 || text.substring(0, equals).split("\\.", -1).length < 3) {
        throw new TypeConversionException(
            quote(text)
                + " needs a task, a candidate, an attribute and a value, such as 'notify.fast.cost=0.02'.");
      }
      return new WhatIf.Value("--candidate", text.substring(0, equals), text.substring(equals + 1));
    }
  }

  static final class SetOption implements ITypeConverter<Setting> {
    @Override
    public Setting convert(String text) {
      try {
        return Setting.parse("--set", text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }
}
