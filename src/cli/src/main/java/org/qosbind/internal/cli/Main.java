package org.qosbind.internal.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import org.qosbind.Status;
import org.qosbind.internal.study.Isolation;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code qosbind-cli.jar}. */
@Command(
    name = "qosbind",
    description = "Computes the best mix of providers for BPMN and WS-BPEL processes.",
    subcommands = {
      PlanCommand.class,
      AnalyzeCommand.class,
      ParetoCommand.class,
      ExportCommand.class
    },
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:All is solved.", "1:Something is infeasible.", "2:Bad input."},
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    // Picocli's own code for a crash is 1, which scripts would take for "infeasible".
    exitCodeOnExecutionException = 2,
    scope = ScopeType.INHERIT)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    PrintStream result = System.out;
    // Whatever a library prints must not end up in the result.
    System.setOut(System.err);
    Charset charset = Charset.defaultCharset();
    int code =
        run(
            new PrintWriter(result, true, charset),
            new PrintWriter(System.err, true, charset),
            args);
    if (result.checkError()) {
      System.err.println("The result could not be written to standard output.");
      code = exitCode(Status.INVALID);
    }
    System.exit(code);
  }

  static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line =
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setOut(out)
            .setErr(err);
    // Picocli lets an Error pass, and the JVM would then exit with 1.
    int code =
        Isolation.attempt(
            () -> line.execute(args),
            cause -> {
              err.println("error: " + cause);
              return exitCode(Status.INVALID);
            });
    out.flush();
    err.flush();
    return code;
  }

  /** The worst status of all decides. */
  static int exitCode(Status status) {
    return switch (status) {
      case SOLVED -> 0;
      case INFEASIBLE -> 1;
      case INVALID -> 2;
    };
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"qosbind " + requireNonNullElse(version, "(not packaged)")};
    }
  }
}
