package org.qosbind.internal.cli;

import static org.qosbind.internal.model.text.Text.quote;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qosbind.Status;
import org.qosbind.internal.model.ProcessModel;
import org.qosbind.internal.model.text.Finding;
import org.qosbind.internal.planning.paper.Method;
import org.qosbind.internal.report.Approach;
import org.qosbind.internal.study.Isolation;
import org.qosbind.internal.study.PlanOutcome;
import org.qosbind.internal.study.Study;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** A subcommand that plans each process and reports on it. */
abstract class ReportCommand extends ModelCommand {
  @Option(names = "--json", description = "Print JSON instead of tables.")
  boolean json;

  @Option(
      names = "--html",
      paramLabel = "FILE",
      description = "Also write a report with charts, in one file.")
  private @Nullable Path html;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      converter = MethodName.class,
      description = "bindings (the default), static, exact, tighten, penalise or combined.")
  private Method method = Approach.DEFAULT.method();

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      converter = TimeLimit.class,
      description = "For each search among bindings, such as 500ms, 30s or 2min. Default: 10s.")
  private Duration limit = Approach.DEFAULT.limit();

  @Option(names = "--seed", paramLabel = "N", description = "Of all random draws. Default: 1.")
  private long seed = Approach.DEFAULT.seed();

  abstract Study study(ProcessModel process, Approach approach);

  void checkUsage() {}

  void print(Results results, PrintWriter out) throws IOException {
    if (json) {
      JsonReport.print(results, unplanned, out);
    } else {
      TextReport.print(results, out);
    }
  }

  @Override
  public Integer call() throws IOException {
    checkUsage();
    if (html != null && !HtmlReport.mayReplace(html)) {
      throw wrongUsage(
          "--html would overwrite " + quote(html.toString()) + ", which is no report.");
    }
    Approach approach = new Approach(method, limit, seed);
    Results results =
        new Results(
            each(
                file -> Study.of(PlanOutcome.unreadable(file)),
                process -> isolated(process, approach)));
    print(results, console().getOut());
    if (html != null) {
      try {
        Files.writeString(html, HtmlReport.page(results));
      } catch (IOException e) {
        String cause = e instanceof NoSuchFileException ? "its folder is missing" : e.toString();
        console()
            .getErr()
            .println(new Finding(html.toString(), "", "", "cannot be written: " + cause + "."));
        return Main.exitCode(Status.INVALID);
      }
    }
    return results.exitCode();
  }

  private Study isolated(ProcessModel process, Approach approach) {
    return Isolation.attempt(
        () -> study(process, approach),
        cause -> Study.of(PlanOutcome.refused(process, "cannot be planned: " + cause)));
  }

  static final class MethodName implements ITypeConverter<Method> {
    @Override
    public Method convert(String text) {
      try {
        return Approach.method(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(quote(text) + " is no method. " + e.getMessage());
      }
    }
  }

  static final class TimeLimit implements ITypeConverter<Duration> {
    private static final Pattern TIME = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?) ?(ms|s|min|h|)");
    private static final Map<String, Double> NANOS = Map.of("ms", 1e6, "min", 6e10, "h", 3.6e12);

    @Override
    public Duration convert(String text) {
      Matcher time = TIME.matcher(text.strip());
      double nanos =
          time.matches()
              ? Double.parseDouble(time.group(1)) * NANOS.getOrDefault(time.group(2), 1e9)
              : 0;
      if (nanos < 1 || nanos > (double) Duration.ofDays(365).toNanos()) {
        throw new TypeConversionException(
            quote(text) + " is no time above 0 and up to a year, such as 500ms, 30s or 2min.");
      }
      return Duration.ofNanos((long) nanos);
    }
  }
}
